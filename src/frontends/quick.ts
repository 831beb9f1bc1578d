import { currentHost } from '../platform/host.ts';
import { runHook } from './hooks/run-hook.ts';
import { reportFailure } from './output.ts';
import { printStatus, type StatusFlags } from './print-status.ts';

const SWITCHES = ['--json', '--line', '--tmux', '--auto', '--shared'];

/** Runs hooks and the plain forms of `status`. Returns false for all else, which the full program then parses. */
export async function runQuickly(args: readonly string[], packageRoot: string): Promise<boolean> {
  const parsed = parse(args);
  if (!parsed) return false;
  const { words, flags } = parsed;
  const [command, event] = words;
  const host = currentHost(packageRoot);
  if (command === 'hook' && event && words.length === 2) await runHook(host, event, flags);
  else if (command !== 'status' || words.length > 1 || 'auto' in flags || 'shared' in flags) return false;
  else await printStatus(host, flags).catch((error) => reportFailure(error, flags.json));
  return true;
}

function parse(args: readonly string[]): { words: string[]; flags: StatusFlags } | undefined {
  const words: string[] = [];
  let flags: StatusFlags = {};
  for (let index = 0; index < args.length; index++) {
    const arg = args[index] ?? '';
    if (SWITCHES.includes(arg)) flags = { ...flags, [arg.slice(2)]: true };
    else if ((arg === '-C' || arg === '--cwd') && index + 1 < args.length) flags = { ...flags, cwd: args[++index] };
    else if (arg.startsWith('-')) return undefined;
    else words.push(arg);
  }
  return { words, flags };
}
