import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describeError, WsError } from '../errors.ts';
import { isMarkdown } from '../files/paths.ts';
import type { Environment } from '../host.ts';
import { maskSecrets } from '../text/secrets.ts';
import { gitOutput } from './git-client.ts';

export type Tree = ReadonlyMap<string, Buffer>;

const TIMEOUT_MS = 60_000;
const MERGE_FLAGS = ['--ff', '--no-edit', '--allow-unrelated-histories'];
// Switch off the user's git hooks, signing and filters, which should not run on files from other people.
const SETTINGS = [
  'core.hooksPath=/dev/null',
  'core.symlinks=false',
  'core.autocrlf=false',
  'core.excludesFile=',
  'commit.gpgSign=false',
  'rerere.enabled=false',
];

/** A private scratch repository, in which git does the merging. Nothing of the user's is in its work tree. */
export class Mirror {
  private author: string[] = [];

  constructor(
    private readonly folder: string,
    private readonly env: Environment,
  ) {}

  /** Starts over from a commit, or from an empty repository if the commit is unknown. Returns its files. */
  async resetTo(commit: string | undefined): Promise<Tree> {
    const isKnown =
      commit && existsSync(join(this.folder, '.git')) && (await this.succeeds('reset', '--hard', commit, '--'));
    if (!isKnown) {
      rmSync(this.folder, { recursive: true, force: true });
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      await this.git('init', '--template=');
      mkdirSync(join(this.folder, '.git', 'info'));
      writeFileSync(
        join(this.folder, '.git', 'info', 'attributes'),
        '* -text -filter -ident !working-tree-encoding merge=text\n',
      );
    }
    await this.git('clean', '-fdx');
    const hasAuthor = await this.succeeds('var', 'GIT_COMMITTER_IDENT');
    this.author = hasAuthor ? [] : ['user.name=claude-ws', 'user.email=claude-ws@localhost'];
    return this.files();
  }

  async files(): Promise<Tree> {
    const names = (await this.git('ls-files', '--stage', '-z'))
      .split('\0')
      .flatMap((row) => /^100\d+ \w+ 0\t(.*)/s.exec(row)?.[1] ?? []);
    const notes = names.filter((name) => isMarkdown(name) && !/(^|\/)\.|\\/.test(name));
    return new Map(notes.map((name) => [name, readFileSync(join(this.folder, name))]));
  }

  async commit(tree: Tree, message: string): Promise<void> {
    for (const name of (await this.files()).keys()) rmSync(join(this.folder, name));
    for (const [name, bytes] of tree) {
      mkdirSync(dirname(join(this.folder, name)), { recursive: true });
      writeFileSync(join(this.folder, name), bytes);
    }
    await this.git('add', '--all', '--force');
    if (await this.git('status', '--porcelain')) await this.git('commit', '-m', message);
  }

  /** Returns the files that both sides changed in the same place. Each then holds the lines of both. */
  async mergeFrom(remote: string, branch: string): Promise<string[]> {
    if (!(await this.runRemoteGit(remote, 'ls-remote', '--', remote, `refs/heads/${branch}`))) return [];
    await this.runRemoteGit(remote, 'fetch', '--no-tags', '--', remote, `refs/heads/${branch}`);
    try {
      await this.git('merge', ...MERGE_FLAGS, '-m', 'Merge team memory', 'FETCH_HEAD');
      return [];
    } catch (error) {
      const conflicts = (await this.git('diff', '--name-only', '--diff-filter=U', '-z')).split('\0').filter(Boolean);
      if (conflicts.length === 0) throw error;
      for (const name of conflicts) await this.keepBoth(name);
      await this.git('add', '--all', '--force');
      await this.git('commit', '-m', 'Merge team memory, keeping both sides');
      return conflicts;
    }
  }

  /** Where one side deleted the file, git has left the other's in place already. */
  private async keepBoth(name: string): Promise<void> {
    const stages = (await this.git('checkout-index', '--stage=all', '--', name)).split('\t')[0]?.split(' ') ?? [];
    const [base = '.', ours = '.', theirs = '.'] = stages;
    if (ours !== '.' && theirs !== '.') {
      const empty = join(this.folder, '.git', 'empty');
      writeFileSync(empty, '');
      await this.git('merge-file', '--union', ours, base === '.' ? empty : base, theirs);
      writeFileSync(join(this.folder, name), readFileSync(join(this.folder, ours)));
    }
    for (const temporary of stages) if (temporary !== '.') rmSync(join(this.folder, temporary));
  }

  async head(): Promise<string | undefined> {
    return (await this.git('rev-parse', '--verify', 'HEAD').catch(() => '')).trim() || undefined;
  }

  async push(remote: string, branch: string): Promise<void> {
    await this.runRemoteGit(remote, 'push', '--', remote, `HEAD:refs/heads/${branch}`);
  }

  private async runRemoteGit(remote: string, ...args: string[]): Promise<string> {
    try {
      return await this.git(...args);
    } catch (error) {
      const message = `Nothing was changed: could not ${args[0] === 'push' ? 'push to' : 'reach'} ${remote}. ${describeError(error)}`;
      const hint = 'If you are offline, sync again later. Otherwise check the address and your access.';
      throw new WsError('git', maskSecrets(message), hint);
    }
  }

  private succeeds(...args: string[]): Promise<boolean> {
    return this.git(...args).then(
      () => true,
      () => false,
    );
  }

  private git(...args: string[]): Promise<string> {
    const call = { root: this.folder, env: { ...this.env, GIT_TERMINAL_PROMPT: '0' }, timeoutMs: TIMEOUT_MS };
    return gitOutput(call, ['--literal-pathspecs', ...args], [...SETTINGS, ...this.author]);
  }
}
