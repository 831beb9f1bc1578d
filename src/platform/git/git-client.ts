// Git through simple-git, for all that is not a hook or `status`.

import type { SimpleGit, SimpleGitOptions } from 'simple-git';
import { causeOf, WsError } from '../errors.ts';
import { endProcesses, processesWith } from '../processes.ts';
import { type GitCall, gitEnvironment, gitFailed, gitProgram, gitTimedOut } from './run-git.ts';

export async function openGit(call: GitCall, options: Partial<SimpleGitOptions> = {}): Promise<SimpleGit> {
  const { simpleGit } = await import('simple-git');
  const env = gitEnvironment(call);
  return simpleGit({
    baseDir: call.root,
    binary: gitProgram(call),
    timeout: { block: call.timeoutMs },
    // By default it stops reading 50 ms after git exits, which could cut a long listing short.
    completion: { onClose: true, onExit: false },
    // simple-git guards against settings from strangers. These are ours or the user's, such as GIT_SSH_COMMAND.
    allowEnvironment: Object.keys(env),
    allowConfig: ['*'],
    unsafe: {
      allowUnsafeCustomBinary: true,
      allowUnsafeConfigEnvCount: true,
      allowUnsafeConfigPaths: true,
      allowUnsafeTemplateDir: true,
    },
    ...options,
  }).env(env);
}

/** simple-git sees a failure only if git wrote to stderr, which a merge conflict does not. */
const failOnExitCode: SimpleGitOptions['errors'] = (error, { exitCode, stdErr }) =>
  exitCode === 0 ? error : Buffer.concat([...stdErr, Buffer.from(`\nexit code ${exitCode}`)]);

/** The output of one command, which must exit with 0. `config` holds `key=value` settings. */
export async function gitOutput(call: GitCall, args: string[], config: string[] = []): Promise<string> {
  // simple-git ends only git itself, so what git starts is found by a variable that it inherits.
  const mark = `${process.pid}-${Math.random().toString(36).slice(2)}`;
  const marked = { ...call, env: { ...call.env, CLAUDE_WS_GIT: mark } };
  try {
    return await (await openGit(marked, { config, errors: failOnExitCode })).raw(args);
  } catch (error) {
    if (error instanceof WsError) throw error;
    const message = causeOf(error);
    if (message !== 'block timeout reached') throw gitFailed(message);
    endProcesses(processesWith(`CLAUDE_WS_GIT=${mark}`, call.env));
    throw gitTimedOut(call);
  }
}
