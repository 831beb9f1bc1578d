import { spawn } from 'node:child_process';
import { causeOf } from './errors.ts';
import type { Environment } from './host.ts';
import { endProcesses, endTree, processesWith } from './processes.ts';
import { projectCall } from './shell.ts';

type RunOptions = { readonly cwd: string; readonly env: Environment; readonly timeoutMs: number };

export type CommandResult = {
  readonly exitCode: number | null;
  readonly timedOut: boolean;
  /** Both streams: the start and the end, where there is too much. */
  readonly output: string;
};

const HEAD_LENGTH = 2000;
const TAIL_LENGTH = 6000;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** A variable that all descendants inherit, so that even those which left the process group can be found. */
const MARK = 'CLAUDE_WS_RUN';

/** Runs a shell command. Nothing that it started outlives it, its time-out, or us. */
export function runCommand(command: string, { cwd, env, timeoutMs }: RunOptions, input = ''): Promise<CommandResult> {
  const mark = `${process.pid}-${Math.random().toString(36).slice(2)}`;
  const call = projectCall(command, { ...env, [MARK]: mark });
  const child = spawn(call.command, {
    shell: call.shell,
    cwd,
    env: call.env,
    windowsHide: true,
    detached: process.platform !== 'win32',
  });
  let [head, tail, isCut, timedOut] = ['', '', false, false];
  const collect = (chunk: string): void => {
    const room = HEAD_LENGTH - head.length;
    head += chunk.slice(0, room);
    tail += chunk.slice(room);
    isCut ||= tail.length > TAIL_LENGTH;
    tail = tail.slice(-TAIL_LENGTH);
  };
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', collect);
  child.stdin.on('error', () => {}).end(input);

  const killAll = (): void => {
    endTree(child, env);
    endProcesses(processesWith(`${MARK}=${mark}`, env));
  };
  const onSignal = (): void => process.exit(130);
  process.on('exit', killAll);
  for (const signal of SIGNALS) process.on(signal, onSignal);
  return new Promise((resolve) => {
    const finish = (exitCode: number | null): void => {
      clearTimeout(timer);
      process.off('exit', killAll);
      for (const signal of SIGNALS) process.off(signal, onSignal);
      for (const stream of [child.stdout, child.stderr]) stream.destroy();
      resolve({ exitCode, timedOut, output: `${head}${isCut ? '\n[…]\n' : ''}${tail}` });
    };
    let timer = setTimeout(() => {
      timedOut = true;
      killAll();
    }, timeoutMs);
    child.on('error', (error) => {
      collect(causeOf(error));
      finish(null);
    });
    child.on('exit', (exitCode) => {
      killAll();
      clearTimeout(timer);
      // Do not wait for ever: a process that we could not end may be holding the pipes open.
      timer = setTimeout(() => finish(exitCode), 1000);
    });
    child.on('close', finish);
  });
}
