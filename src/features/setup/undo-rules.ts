import type { FileRule, Versions } from '../../core/history/file-rule.ts';
import { isClientConfig, isClientState } from '../../platform/claude/host-files.ts';
import { asObject, isObject, parseObject } from '../../platform/json.ts';
import { setJsonValue } from '../../platform/json-edit.ts';
import { isGuidanceFile } from './guidance-files.ts';
import { isLauncher } from './launcher.ts';

// The agent's `undo` needs no approval, so it must not be able to take the hooks out, or to put them back.
const userOnly = (): string => 'the installation of claude-ws';

export const INSTALL_RULES: readonly FileRule[] = [
  { appliesTo: (_, path) => isClientState(path), userOnly, mergesNewFile: true, merge: revertByKey },
  { appliesTo: (_, path) => isClientConfig(path) || isGuidanceFile(path) || isLauncher(path), userOnly },
];

/** Every run of Claude Code rewrites `.claude.json`, so merging lines would seldom work. */
function revertByKey(versions: Versions): string | undefined {
  const [before, after, current] = [versions.before, versions.after, versions.current].map((text) =>
    parseObject(text.trim() || '{}'),
  );
  if (!before || !after || !current) return undefined;
  let text: string | undefined = versions.current.trim() ? versions.current : '{}\n';
  const revert = (path: string[], old: unknown, made: unknown, now: unknown): void => {
    if (text === undefined || isSame(old, made) || isSame(old, now)) return;
    if (path.length > 0 && isSame(made, now)) text = setJsonValue(text, path, old);
    else if (isObject(now) && [old, made].every((value) => value === undefined || isObject(value))) {
      for (const key of Object.keys({ ...asObject(old), ...asObject(made) }))
        revert([...path, key], asObject(old)[key], asObject(made)[key], now[key]);
    } else text = undefined;
  };
  revert([], before, after, current);
  return text;
}

const isSame = (left: unknown, right: unknown): boolean => JSON.stringify(left) === JSON.stringify(right);
