import type { Workspace } from '../../core/workspace/workspace.ts';
import { asArray, asObject, type JsonObject } from '../../platform/json.ts';
import { hookCall } from './calls.ts';
import { HOOK_LIST, type OwnHook, ownHooksIn } from './hook-commands.ts';
import type { Scope } from './scopes.ts';
import type { SharedJson } from './shared-json.ts';

/** Far above what a hook needs. Without one, Claude Code would wait ten minutes for a stuck disk. */
const TIMEOUT_SECONDS = 10;

/** Adds the hooks, and brings those that are there up to date. */
export function addHooks(
  workspace: Workspace,
  scope: Scope,
  settings: SharedJson,
  isWanted: (hook: (typeof HOOK_LIST)[number]) => boolean,
  auto?: boolean,
): void {
  for (const [name, { event, matcher }] of HOOK_LIST.filter(isWanted)) {
    const known = ownHooksIn(settings.values).find((hook) => hook.name === name);
    const isAuto = name === 'session-start' && (auto ?? known?.isAuto);
    const { command, args } = hookCall(workspace, scope, name, isAuto);
    // A matcher is for its whole group, so ours leaves a group in which the user has a hook too.
    const staysPut = known?.place[0] === event && (isAlone(settings, known) || !isMisplaced(settings.values, known));
    if (known && staysPut) {
      settings.set([...pathOf(known), 'command'], command);
      settings.set([...pathOf(known), 'args'], args);
      if (isMisplaced(settings.values, known)) settings.set([...groupPathOf(known), 'matcher'], matcher);
      continue;
    }
    const entry = known
      ? asObject(settings.get(pathOf(known)))
      : { type: 'command', command, args, timeout: TIMEOUT_SECONDS };
    if (known) removeHook(settings, known);
    const end = asArray(settings.get(['hooks', event])).length;
    settings.set(['hooks', event, end], { matcher, hooks: [{ ...entry, command, args }] });
  }
}

export function removeHooks(settings: SharedJson): void {
  for (const hook of ownHooksIn(settings.values).toReversed()) removeHook(settings, hook);
}

/** Whether the hook has another event or matcher than this version needs. */
export function isMisplaced(values: JsonObject, { name, place: [event, group] }: OwnHook): boolean {
  const wanted = HOOK_LIST.find(([own]) => own === name)?.[1];
  const { matcher } = asObject(asArray(asObject(values.hooks)[event])[group]);
  const narrowing = matcher === '' || matcher === '*' ? undefined : matcher;
  return wanted !== undefined && (wanted.event !== event || wanted.matcher !== narrowing);
}

const groupPathOf = ({ place: [event, group] }: OwnHook): Array<string | number> => ['hooks', event, group];

const pathOf = (hook: OwnHook): Array<string | number> => [...groupPathOf(hook), 'hooks', hook.place[2]];

function isAlone(settings: SharedJson, hook: OwnHook): boolean {
  return asArray(settings.get([...groupPathOf(hook), 'hooks'])).length === 1;
}

function removeHook(settings: SharedJson, hook: OwnHook): void {
  settings.remove(isAlone(settings, hook) ? groupPathOf(hook) : pathOf(hook));
}
