import type { SimpleGit } from 'simple-git';
import type { Environment } from '../host.ts';
import { openGit } from './git-client.ts';

export type Commit = { readonly hash: string; readonly subject: string };

const TIMEOUT_MS = 10_000;

/**
 * Git queries for commands other than hooks. If git fails, the answer is empty.
 * simple-git waits 50 ms after a silent command, so each query is one that prints something.
 */
export class GitHistory {
  constructor(
    private readonly root: string,
    private readonly env: Environment,
  ) {}

  /** Commits on HEAD after a time, newest first. */
  async commitsSince(time: number): Promise<Commit[]> {
    const since = new Date(time).toISOString();
    const log = await this.ask(async (git) => {
      // An empty log prints nothing, and a count always does.
      const count = Number(await git.raw(['rev-list', '--count', '--max-count=1', `--since=${since}`, 'HEAD', '--']));
      return count > 0 ? git.log({ '--since': since, '--no-show-signature': null, maxCount: 1000 }) : undefined;
    });
    return log?.all.map(({ hash, message }) => ({ hash: hash.slice(0, 7), subject: message })) ?? [];
  }

  /** Changed and untracked files, with untracked folders listed file by file. */
  async changedFiles(): Promise<string[]> {
    const args = ['status', '--porcelain', '--branch', '--no-renames', '-uall', '-z'];
    const records = (await this.ask((git) => git.raw(args)))?.split('\0') ?? [];
    return records.filter((record) => record !== '' && !record.startsWith('##')).map((record) => record.slice(3));
  }

  /** `undefined` when git cannot tell. The path need not exist. */
  async isIgnored(path: string): Promise<boolean | undefined> {
    // With `--non-matching` it always prints.
    const line = await this.ask((git) => git.raw(['check-ignore', '--verbose', '--non-matching', '--', path]));
    return line === undefined ? undefined : !/^(::\t|.*?:\d+:!)/.test(line);
  }

  private async ask<Answer>(question: (git: SimpleGit) => Promise<Answer>): Promise<Answer | undefined> {
    try {
      return await question(await openGit({ root: this.root, env: this.env, timeoutMs: TIMEOUT_MS }));
    } catch {
      return undefined;
    }
  }
}
