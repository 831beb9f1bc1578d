import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Environment, System } from '../host.ts';
import { parseObject } from '../json.ts';
import { programOutput } from '../programs.ts';

/** A process's arguments never change, and the MCP server asks at every call. */
const commandLines = new Map<string, string>();

/** The `--settings` of the Claude Code that started this process. No hook payload has it, and Windows does not show it. */
export function clientSettingsFlag(
  env: Environment,
  launchFolder: string,
  system: System = process.platform,
): string | undefined {
  const pid = env.CLAUDE_PID ?? '';
  if (!/^\d+$/.test(pid) || system === 'win32') return undefined;
  try {
    return system === 'linux' ? fromProc(pid) : fromPs(pid, env, launchFolder);
  } catch {
    return undefined;
  }
}

function fromProc(pid: string): string | undefined {
  const args = readFileSync(`/proc/${pid}/cmdline`, 'utf8').split('\0');
  const index = args.findLastIndex((arg) => arg === '--settings' || arg.startsWith('--settings='));
  if (index < 0) return undefined;
  return args[index] === '--settings' ? args[index + 1] : args[index]?.slice('--settings='.length);
}

/** `ps` joins the arguments with spaces, so the value is the fewest words that make a JSON object or name a file. */
function fromPs(pid: string, env: Environment, launchFolder: string): string | undefined {
  const line = commandLines.get(pid) ?? programOutput('ps', ['-ww', '-o', 'args=', '-p', pid], env)?.trim() ?? '';
  commandLines.set(pid, line);
  const rest = /.* --settings[ =](.*)/s.exec(line)?.[1] ?? '';
  const isJson = rest.startsWith('{');
  for (const end of rest.matchAll(isJson ? /\}(?= |$)/g : /\S(?= |$)/g)) {
    const value = rest.slice(0, end.index + 1);
    if (isJson ? parseObject(value) : statSync(resolve(launchFolder, value), { throwIfNoEntry: false })?.isFile())
      return value;
  }
  return undefined;
}
