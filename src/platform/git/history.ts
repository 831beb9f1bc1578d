import type { SimpleGit } from 'simple-git';
import type { Environment } from '../host.ts';
import { openGit } from './git-client.ts';

export type Commit = { readonly hash: string; readonly subject: string };

const TIMEOUT_MS = 10_000;

/** Git queries for commands other than hooks. If git fails, the answer is empty. */
export class GitHistory {
  constructor(
    private readonly root: string,
    private readonly env: Environment,
  ) {}

  /** Commits on HEAD after a time, newest first. */
  async commitsSince(time: number): Promise<Commit[]> {
    const options = { '--since': new Date(time).toISOString(), '--no-show-signature': null, maxCount: 1000 };
    const log = await this.ask((git) => git.log(options));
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
    // `--non-matching` always prints, which spares the 50 ms that simple-git waits after a silent command.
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
