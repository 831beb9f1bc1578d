import { dirname } from 'node:path';
import { causeOf, systemCode, WsError } from '../errors.ts';
import type { Environment } from '../host.ts';
import { endTree } from '../processes.ts';
import { findProgram } from '../programs.ts';
import { shellWord } from '../text/phrases.ts';

// Inside a git hook these name another repository or index than the one that we found.
const REPOSITORY_VARIABLES = /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|PREFIX)$/;

export type GitCall = {
  readonly root: string;
  readonly env: Environment;
  readonly timeoutMs: number;
};

const gitMissing = (): WsError => new WsError('git', 'git is not installed or not on the PATH');
export const gitTimedOut = ({ timeoutMs }: GitCall): WsError =>
  new WsError('git', `git did not answer within ${timeoutMs / 1000} s`);

export function gitFailed(output: string): WsError {
  const refused = /(?:dubious ownership in repository at |unsafe repository \()'(.*)'/.exec(output)?.[1];
  if (refused === undefined) return new WsError('git', `git failed: ${output.trim().split('\n')[0]}`);
  const hint = `If you trust it, run: git config --global --add safe.directory ${shellWord(refused)}`;
  return new WsError('git', 'git refuses this repository, because another user owns it', hint);
}

export function gitProgram({ env }: GitCall): string {
  const program = findProgram('git', env);
  if (!program) throw gitMissing();
  return program;
}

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
export function runGit(call: GitCall, args: readonly string[]): Promise<string> {
  const { spawn } = process.getBuiltinModule('node:child_process');
  return new Promise((resolve, reject) => {
    const child = spawn(gitProgram(call), args, {
      cwd: call.root,
      windowsHide: true,
      // In a group of its own, so that its filters and hooks can be ended with it.
      detached: process.platform !== 'win32',
      env: gitEnvironment(call),
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    const [stdout, stderr]: [Buffer[], Buffer[]] = [[], []];
    const giveUp = (): void => {
      endTree(child, call.env);
      child.stdout.destroy();
      child.stderr.destroy();
      child.unref();
      reject(gitTimedOut(call));
    };
    // On a busy machine the time can run out with git's answer still unread, so it gets another 20 ms.
    let timer = setTimeout(() => {
      timer = setTimeout(giveUp, 20);
    }, call.timeoutMs);
    child.stdout.on('data', (chunk: Buffer) => stdout.push(chunk));
    child.stderr.on('data', (chunk: Buffer) => stderr.push(chunk));
    child.on('error', (error) => reject(systemCode(error) === 'ENOENT' ? gitMissing() : gitFailed(causeOf(error))));
    child.on('close', (status) => {
      clearTimeout(timer);
      if (status === 0) resolve(Buffer.concat(stdout).toString());
      else reject(gitFailed(`${Buffer.concat(stderr)}\nexit code ${status}`));
    });
  });
}
