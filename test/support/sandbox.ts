import { execFileSync, spawn, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';
import { commitEdit } from '../../src/core/history/commit.ts';
import { surveyWorkspace } from '../../src/features/housekeeping/find-findings.ts';
import { readStatus } from '../../src/features/status/read-status.ts';
import { workspaceAt } from '../../src/frontends/place-flags.ts';
import { findProgram } from '../../src/platform/programs.ts';

export const PACKAGE_ROOT = resolve(import.meta.dirname, '../..');
export const BIN = join(PACKAGE_ROOT, 'bin/claude-ws.cjs');
// On NixOS and under MacPorts or conda, git is in none of the usual folders.
const GIT_FOLDER = dirname(findProgram('git', process.env) ?? '/usr/bin/git');
export const SANDBOX_PATH = `${dirname(process.execPath)}:/usr/local/bin:/usr/bin:/bin:/opt/homebrew/bin:${GIT_FOLDER}`;
export const DAY = 86_400_000;

export const daysAgo = (days) => new Date(Date.now() - days * DAY);
export const bullets = (count, label = 'entry') =>
  Array.from({ length: count }, (_, n) => `- ${label} ${n}\n`).join('');

/** A project in a home of its own, with an environment built from nothing. */
export class Sandbox {
  home = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'ws-')));
  root;
  /** Fixtures date themselves from this, so that a machine's speed cannot reorder them. A file's time holds it exactly. */
  madeAt = Math.floor(Date.now() / 1000) * 1000;
  env: Record<string, string> = {
    HOME: this.home,
    USERPROFILE: this.home,
    PATH: SANDBOX_PATH,
    LANG: 'C.UTF-8',
    TERM: 'xterm-256color',
    GIT_CONFIG_NOSYSTEM: '1',
    ...(process.env.TZ ? { TZ: process.env.TZ } : {}),
  };

  constructor({ name = 'shop', git = true } = {}) {
    onTestFinished(() => fs.rmSync(this.home, { recursive: true, force: true, maxRetries: 5 }));
    this.root = join(this.home, name);
    this.env.PATH = `${join(import.meta.dirname, 'bin')}:${this.env.PATH}`;
    this.env.CLAUDE_WS_MANAGED_DIR = join(this.home, 'managed');
    fs.mkdirSync(this.root, { recursive: true });
    this.write('~/.gitconfig', '[user]\nname = Test\nemail = test@example.com\n[init]\ndefaultBranch = main\n');
    if (!git) return;
    this.git('init', '-q');
    this.git('commit', '-q', '--allow-empty', '-m', 'Start');
  }

  /** `~/` is the home folder and `memory:` the memory folder; all else starts from the project. */
  path(name) {
    if (name.startsWith('memory:')) return join(this.workspace().memoryFolder, name.slice(7));
    return name.startsWith('~/') ? join(this.home, name.slice(2)) : resolve(this.root, name);
  }

  write(name, content, time?) {
    const path = this.path(name);
    fs.mkdirSync(dirname(path), { recursive: true });
    fs.writeFileSync(path, typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content));
    if (time) fs.utimesSync(path, time, time);
    return path;
  }

  read(name) {
    return fs.readFileSync(this.path(name), 'utf8');
  }

  has(name) {
    return fs.existsSync(this.path(name));
  }

  get memory() {
    return this.read('memory:MEMORY.md');
  }

  set memory(content) {
    this.write('memory:MEMORY.md', content);
  }

  plan(name, text, time?) {
    return this.write(`.claude/plans/active/${name}.md`, text, time);
  }

  git(...args) {
    return execFileSync('git', args, { cwd: this.root, env: this.env, encoding: 'utf8', stdio: 'pipe' });
  }

  /** Commits all that has changed. */
  commitAll(time = new Date()) {
    const env = { ...this.env, GIT_AUTHOR_DATE: time.toISOString(), GIT_COMMITTER_DATE: time.toISOString() };
    this.git('add', '-A');
    execFileSync('git', ['commit', '-qm', 'Work'], { cwd: this.root, env });
  }

  /** Every file of the user's, as bytes in hex. */
  tree() {
    const paths = fs.readdirSync(this.home, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
    const own = paths
      .map((entry) => join(entry.parentPath, entry.name))
      .filter((path) => !/\/\.(git|cache|local)\//.test(path) && fs.realpathSync(path) === path);
    return Object.fromEntries(own.map((path) => [path, fs.readFileSync(path, 'hex')]));
  }

  host(cwd = this.root) {
    return { env: this.env, home: this.home, cwd, packageRoot: PACKAGE_ROOT, now: () => new Date() };
  }

  workspace(cwd = this.root, flags = {}) {
    return workspaceAt(this.host(cwd), flags);
  }

  status(cwd = this.root) {
    return readStatus(surveyWorkspace(this.workspace(cwd)));
  }

  async findings() {
    const singles = (await this.status()).findings.flatMap((finding) => finding.members ?? [finding]);
    return singles.map(({ id }) => id).filter((id) => !id.startsWith('folders-missing'));
  }

  async commit(edit) {
    return (await commitEdit(this.workspace(), edit)).outcome;
  }

  /** Runs the built program. */
  run(args, { input = '', env = {}, cwd = this.root }: { input?: unknown; env?: object; cwd?: string } = {}) {
    const text = typeof input === 'string' ? input : JSON.stringify(input);
    const words = typeof args === 'string' ? args.split(' ') : args;
    const options = { cwd, env: { ...this.env, ...env }, input: text, encoding: 'utf8' as const };
    const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...words], options);
    return { status, stdout, stderr };
  }

  json(args, options?) {
    return JSON.parse(this.run([...(typeof args === 'string' ? args.split(' ') : args), '--json'], options).stdout);
  }

  /** Starts the built program. With no `input`, its stdin stays open. */
  start(args, { input = undefined, env = {} }: { input?: unknown; env?: object } = {}) {
    const child = spawn(process.execPath, [BIN, ...args], { cwd: this.root, env: { ...this.env, ...env } });
    if (input !== undefined) child.stdin.end(JSON.stringify(input));
    let stdout = '';
    child.stdout.on('data', (chunk) => {
      stdout += chunk;
    });
    return new Promise<{ status: number | null; stdout: string }>((done) =>
      child.on('close', (status) => done({ status, stdout })),
    );
  }
}
