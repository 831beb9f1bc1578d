import { join } from 'node:path';
import type { Workspace } from '../../core/workspace/workspace.ts';
import type { SettingsLayer } from '../../platform/claude/settings.ts';
import type { Host } from '../../platform/host.ts';
import { asArray, asObject, asString, asStrings, type JsonObject } from '../../platform/json.ts';
import { findProgram } from '../../platform/programs.ts';

type HookEvent = { readonly event: string; readonly matcher?: string; readonly isForGate?: boolean };

/** Our hooks, with Claude Code's name for each. */
export const HOOK_EVENTS = {
  'session-start': { event: 'SessionStart' },
  // Before our own tools it notes where the agent is, and before ExitPlanMode that the plan is not approved yet.
  'pre-tool-use': {
    event: 'PreToolUse',
    matcher: '^(Write|Edit|MultiEdit|NotebookEdit|ExitPlanMode)$|^mcp__.*claude-ws__',
  },
  'plan-approved': { event: 'PostToolUse', matcher: 'ExitPlanMode' },
  stop: { event: 'Stop' },
  'pre-compact': { event: 'PreCompact' },
  'session-end': { event: 'SessionEnd' },
  // These cost time at every prompt and tool call, so they are installed only where there is a gate.
  'user-prompt-submit': { event: 'UserPromptSubmit', isForGate: true },
  'post-tool-use': { event: 'PostToolUse', isForGate: true },
} as const satisfies Record<string, HookEvent>;

export type HookName = keyof typeof HOOK_EVENTS;

export const HOOK_LIST = Object.entries(HOOK_EVENTS) as ReadonlyArray<[HookName, HookEvent]>;

export const isGateHook = (name: string): boolean => HOOK_LIST.some(([own, hook]) => own === name && hook.isForGate);

/** A payload with this field asks a hook only to show that it runs. */
export const PROBE_FIELD = 'claude_ws_probe';

/** Marks a hook in a project's shared settings, which gives way to the same hook in the user's own. */
export const SHARED_FLAG = '--shared';

export function programPath({ packageRoot }: Host): string {
  return join(packageRoot, 'bin', 'claude-ws.cjs');
}

/** Claude Code runs an entry that has `args` directly, and one that has none through a shell. */
export type Call = { readonly command: string; readonly args?: readonly string[] };

export function callIn(entry: unknown): Call {
  const { command, args } = asObject(entry);
  return { command: asString(command) ?? '', ...(Array.isArray(args) && { args: asStrings(args) }) };
}

export function wordsOf({ command, args }: Call): string[] {
  if (args) return [command, ...args];
  const words = command.match(/(?:[^\s'"\\]|'[^']*'|"[^"]*"|\\.)+/g) ?? [];
  return words.map((word) => word.replace(/'([^']*)'|"([^"]*)"|\\(.)/g, '$1$2$3'));
}

/** The arguments, if the call runs our program and does nothing more. */
export function ownArguments(call: Call): string[] {
  const words = call.args || call.command.includes('claude-ws') ? wordsOf(call) : [];
  const program = words.slice(0, 2).findIndex((word) => /(^|[\\/])claude-ws(\.cjs)?$/.test(word));
  if (program === 1 && !/node[\w.]*$/.test(words[0] ?? '')) return [];
  const rest = words.slice(program + 1);
  return program >= 0 && rest.every((word) => /^[\w-]+$/.test(word)) ? rest : [];
}

export type OwnHook = {
  readonly name: string;
  readonly call: Call;
  readonly isAuto: boolean;
  readonly isShared: boolean;
  /** Where it is under `hooks`. */
  readonly place: readonly [event: string, group: number, position: number];
};

export function ownHooksIn(settings: JsonObject): OwnHook[] {
  return Object.entries(asObject(settings.hooks)).flatMap(([event, groups]) =>
    asArray(groups).flatMap((entry, group) =>
      asArray(asObject(entry).hooks).flatMap((hook, position): OwnHook[] => {
        const call = callIn(hook);
        const [verb, name = '', ...flags] = ownArguments(call);
        const [isAuto, isShared] = [flags.includes('--auto'), flags.includes(SHARED_FLAG)];
        return verb === 'hook' ? [{ name, call, isAuto, isShared, place: [event, group, position] }] : [];
      }),
    ),
  );
}

export function installedHooks(layers: readonly SettingsLayer[]): Array<OwnHook & { readonly layer: SettingsLayer }> {
  return layers.flatMap((layer) => ownHooksIn(layer.values).map((hook) => ({ ...hook, layer })));
}

/** The full paths that a command of ours runs. */
export function pathsIn(call: Call): string[] {
  return wordsOf(call).filter((word) => /^(\/|[A-Z]:)/.test(word));
}

/**
 * Claude Code runs a hook once for each way in which it is written. So a project's shared hook gives way to the user's
 * own, and the plugin's gives way to both.
 */
export function isCoveredBySettings({ claude, files, host }: Workspace, name: HookName, isShared = false): boolean {
  const canRun = (hook: OwnHook): boolean =>
    hook.isShared
      ? !isShared && findProgram('claude-ws', host.env, { isForShell: true }) !== undefined
      : pathsIn(hook.call).every((path) => files.exists(path));
  return installedHooks(claude.settings).some((hook) => hook.name === name && canRun(hook));
}

export function isPluginEnabled(layers: readonly SettingsLayer[]): boolean {
  const plugins = layers.flatMap(({ values }) => Object.entries(asObject(values.enabledPlugins)));
  return plugins.find(([id]) => id.startsWith('ws@'))?.[1] === true;
}
