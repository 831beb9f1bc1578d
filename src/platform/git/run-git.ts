import { dirname } from 'node:path';
import { causeOf, systemCode, WsError } from '../errors.ts';
import type { Environment } from '../host.ts';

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

export function gitEnvironment({ root, env }: GitCall): Environment {
  const inherited = Object.entries(env).filter(([name]) => !REPOSITORY_VARIABLES.test(name));
  // Without optional locks, `git status` neither rewrites the index nor competes for it with the user's own git.
  return {
    ...Object.fromEntries(inherited),
    GIT_CEILING_DIRECTORIES: dirname(root),
    GIT_OPTIONAL_LOCKS: '0',
    LC_ALL: 'C',
  };
}

/** Runs git directly, for hooks and `status`, which cannot afford to load simple-git. */
export async function runGit(call: GitCall, args: readonly string[]): Promise<string> {
  const { timeoutMs } = call;
  const { error, status, stdout, stderr } = await spawnGit(call, args);
  if (error === 'ETIMEDOUT') throw new WsError('git', `git did not answer within ${timeoutMs / 1000} s`);
  if (error === 'ENOENT') throw new WsError('git', 'git is not installed or not on the PATH');
  if (error) throw new WsError('git', `git did not start: ${error}`);
  if (status !== 0) throw new WsError('git', `git failed: ${stderr.trim().split('\n')[0] || `exit code ${status}`}`);
  return stdout;
}

function spawnGit(call: GitCall, args: readonly string[]): Promise<Exit> {
  const { spawn } = process.getBuiltinModule('node:child_process');
  const child = spawn('git', args, { cwd: call.root, env: gitEnvironment(call), stdio: ['ignore', 'pipe', 'pipe'] });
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
    }, call.timeoutMs);
    child.stdout.on('data', (chunk: Buffer) => output.push(chunk));
    child.stderr.on('data', (chunk: Buffer) => errors.push(chunk));
    child.on('error', (error) => end(null, systemCode(error) ?? causeOf(error)));
    child.on('close', (status) => end(status));
  });
}
