import { dirname } from 'node:path';
import { causeOf, systemCode, WsError } from '../errors.ts';
import type { Environment } from '../host.ts';
import type { RunOptions } from '../run-command.ts';

// Inside a git hook these name another repository or index than the one that we found.
const REPOSITORY_VARIABLES = /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|PREFIX)$/;

export type GitCall = {
  readonly root: string;
  readonly env: Environment;
  readonly timeoutMs: number;
};

type Exit = {
  /** A system code, such as `ENOENT` or `ETIMEDOUT`. */
  readonly error?: string;
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
};

/** Runs git directly, for hooks and `status`, which cannot afford to load simple-git. */
export async function runGit({ root, env, timeoutMs }: GitCall, args: readonly string[]): Promise<string> {
  const inherited = Object.entries(env).filter(([name]) => !REPOSITORY_VARIABLES.test(name));
  const options = {
    cwd: root,
    env: { ...Object.fromEntries(inherited), GIT_CEILING_DIRECTORIES: dirname(root), LC_ALL: 'C' },
    timeoutMs,
  };
  // Optional locks are off so that looking never competes with the user's own git for the index.
  const command = ['git', '--no-optional-locks', ...args];
  const { error, status, stdout, stderr } = await run(command, options);
  if (error === 'ETIMEDOUT') throw new WsError('git', `git did not answer within ${timeoutMs / 1000} s`);
  if (error === 'ENOENT') throw new WsError('git', 'git is not installed or not on the PATH');
  if (error) throw new WsError('git', `git did not start: ${error}`);
  if (status !== 0) throw new WsError('git', `git failed: ${stderr.trim().split('\n')[0] || `exit code ${status}`}`);
  return stdout;
}

function run([program = '', ...args]: readonly string[], { cwd, env, timeoutMs }: RunOptions): Promise<Exit> {
  const { spawn } = process.getBuiltinModule('node:child_process');
  const child = spawn(program, args, { cwd, env, stdio: ['ignore', 'pipe', 'pipe'] });
  return new Promise((resolve) => {
    const [output, errors]: [Buffer[], Buffer[]] = [[], []];
    const end = (status: number | null, error?: string): void => {
      clearTimeout(timer);
      resolve({ status, error, stdout: Buffer.concat(output).toString(), stderr: Buffer.concat(errors).toString() });
    };
    const giveUp = (): void => {
      child.kill('SIGKILL');
      child.stdout.destroy();
      child.stderr.destroy();
      child.unref();
      end(null, 'ETIMEDOUT');
    };
    // If we were busy ourselves, git's answer may be waiting unread.
    let timer = setTimeout(() => {
      timer = setTimeout(giveUp, 20);
    }, timeoutMs);
    child.stdout.on('data', (chunk: Buffer) => output.push(chunk));
    child.stderr.on('data', (chunk: Buffer) => errors.push(chunk));
    child.on('error', (error) => end(null, systemCode(error) ?? causeOf(error)));
    child.on('close', (status) => end(status));
  });
}
