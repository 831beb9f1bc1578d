import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { recordsText } from './records.mjs';
import { transcriptText } from './transcripts.mjs';

export const BIN = fileURLToPath(new URL('../bin/claude-ws.cjs', import.meta.url));

const AUTHOR = ['-c', 'user.name=Bench', '-c', 'user.email=bench@example.com'];

const homes = [];
process.on('exit', () => {
  for (const home of homes) rmSync(home, { recursive: true, force: true });
});

const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));
const sentence = (n) => `The \`orders${n}\` module keeps its **own** tables, and other modules go through its service`;

export function memoryText(lines) {
  const section = (n) => (n % 20 === 0 ? `## Topic ${n}` : `- ${sentence(n)}`);
  return `# Shop\n${times(lines - 1, section).join('\n')}\n`;
}

function planText(n) {
  const steps = times(12, (step) => `- [${step < 5 ? 'x' : ' '}] ${sentence(step)}`).join('\n');
  const goal = times(20, sentence).join('.\n');
  return `Status: In Progress (5/12 steps)\n\n# Plan ${n}\n\n## Goal\n${goal}\n\n## Steps\n${steps}\n`;
}

/** The usual workspace, or `scale` times it, in a home of its own with an environment built from nothing. */
export function makeWorkspace(scale = 1) {
  const home = realpathSync(mkdtempSync(join(tmpdir(), 'ws-bench-')));
  homes.push(home);
  const root = join(home, 'shop');
  const env = { HOME: home, PATH: `${dirname(process.execPath)}:/usr/bin:/bin`, TERM: 'xterm-256color' };
  const claudeFolder = join(home, '.claude/projects', root.replace(/[^A-Za-z0-9]/g, '-'));
  const write = (path, text) => {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
    return path;
  };
  const git = (...args) => execFileSync('git', args, { cwd: root, env, stdio: 'ignore' });
  const run = (args, input) => execFileSync(process.execPath, [BIN, ...args], { cwd: root, env, input, stdio: 'pipe' });

  times(850 * scale, (n) => write(join(root, `src/part${n % (40 * scale)}/file${n}.ts`), `export const n = ${n};\n`));
  write(join(root, '.gitignore'), '.claude/\n');
  git('init', '-b', 'main');
  git('add', '.');
  git(...AUTHOR, 'commit', '-m', 'Start');

  const today = new Date().toISOString().slice(0, 10);
  times(10 * scale, (n) => write(join(root, `.claude/plans/active/${today}-plan-${n}.md`), planText(n)));
  const context = times(10 * scale, (n) => `context-${n}.md`);
  for (const name of context)
    write(join(root, '.claude/context', name), `# ${name}\n${times(30, sentence).join('\n')}\n`);
  const memoryPath = write(join(claudeFolder, 'memory/MEMORY.md'), `${memoryText(169)}- ${context.join(', ')}\n`);
  times(5 * scale, (n) => run(['checkpoint', 'save', `work-${n}`, '--left-off', 'Filters are next']));
  times(50 * scale, (n) => write(join(claudeFolder, `session-${n}.jsonl`), transcriptText(root, `session-${n}`, 8)));
  write(join(root, '.claude/knowledge/records.jsonl'), recordsText(1000 * scale));
  run(['init', '--yes']);
  run(['install', '--yes']);
  const launcher = join(home, '.claude/claude-ws/claude-ws.cjs');

  const dropCache = () => rmSync(join(home, '.cache'), { recursive: true, force: true });
  return { home, root, env, claudeFolder, memoryPath, launcher, write, git, run, dropCache };
}

/** Committed plans, half of them a folder each. All but the `recent` ones are a year old. */
export function addOtherPlans({ root, env, write }, count, recent) {
  const commit = (date) => {
    const options = { cwd: root, env: { ...env, GIT_COMMITTER_DATE: date.toISOString() }, stdio: 'ignore' };
    execFileSync('git', ['add', '.'], options);
    execFileSync('git', [...AUTHOR, 'commit', '--allow-empty', '-m', 'Plan'], options);
  };
  const add = (n) => write(join(root, n % 2 ? `docs/plans/plan-${n}.md` : `specs/${n}-plan/tasks.md`), planText(n));
  times(count - recent, add);
  commit(new Date(Date.now() - 365 * 86_400_000));
  times(recent, (n) => add(count - 1 - n));
  commit(new Date());
}

/** Git rereads every file that is as new as its index, until that is refreshed a second later. */
export async function settledWorkspace(scale, addMore) {
  const workspace = makeWorkspace(scale);
  addMore?.(workspace);
  await setTimeout(1100);
  workspace.git('status');
  return workspace;
}
