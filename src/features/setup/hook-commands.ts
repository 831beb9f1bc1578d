import { join } from 'node:path';
import type { Workspace } from '../../core/workspace/workspace.ts';
import type { SettingsLayer } from '../../platform/claude/settings.ts';
import type { Host } from '../../platform/host.ts';
import { asArray, asObject, asString, type JsonObject } from '../../platform/json.ts';
import { shellWord } from '../../platform/text/phrases.ts';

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

export function launcherPath({ packageRoot }: Host): string {
  return join(packageRoot, 'bin', 'claude-ws.cjs');
}

/** Names Node and the launcher by their full paths, because Claude Code's PATH may differ from the shell's. */
export function ownCommand(host: Host, words: string): string {
  return `${shellWord(process.execPath)} ${shellWord(launcherPath(host))} ${words}`.trimEnd();
}

function wordsOf(command: string): string[] {
  const words = command.match(/(?:[^\s'"\\]|'[^']*'|"[^"]*"|\\.)+/g) ?? [];
  return words.map((word) => word.replace(/'([^']*)'|"([^"]*)"|\\(.)/g, '$1$2$3'));
}

/** The arguments, if the command runs our program and does nothing more. */
export function ownArguments(command: unknown): string[] {
  const words = typeof command === 'string' && command.includes('claude-ws') ? wordsOf(command) : [];
  const program = words.slice(0, 2).findIndex((word) => /(^|[\\/])claude-ws(\.cjs)?$/.test(word));
  if (program === 1 && !/node[\w.]*$/.test(words[0] ?? '')) return [];
  const rest = words.slice(program + 1);
  return program >= 0 && rest.every((word) => /^[\w-]+$/.test(word)) ? rest : [];
}

export type OwnHook = {
  readonly name: string;
  readonly command: string;
  readonly isAuto: boolean;
  /** Where it is under `hooks`. */
  readonly place: readonly [event: string, group: number, position: number];
};

export function ownHooksIn(settings: JsonObject): OwnHook[] {
  return Object.entries(asObject(settings.hooks)).flatMap(([event, groups]) =>
    asArray(groups).flatMap((entry, group) =>
      asArray(asObject(entry).hooks).flatMap((hook, position): OwnHook[] => {
        const command = asString(asObject(hook).command) ?? '';
        const [verb, name = '', flag] = ownArguments(command);
        return verb === 'hook' ? [{ name, command, isAuto: flag === '--auto', place: [event, group, position] }] : [];
      }),
    ),
  );
}

export function installedHooks(layers: readonly SettingsLayer[]): Array<OwnHook & { readonly layer: SettingsLayer }> {
  return layers.flatMap((layer) => ownHooksIn(layer.values).map((hook) => ({ ...hook, layer })));
}

/** The full paths that a command of ours runs. */
export function pathsIn(command: string): string[] {
  return wordsOf(command).filter((word) => /^(\/|[A-Z]:)/.test(word));
}

/** Claude Code runs a hook twice if a plugin and the settings both have it, so the plugin's gives way. */
export function isCoveredBySettings({ claude, files }: Workspace, name: HookName): boolean {
  return installedHooks(claude.settings).some(
    (hook) => hook.name === name && pathsIn(hook.command).every((path) => files.exists(path)),
  );
}

export function isPluginEnabled(layers: readonly SettingsLayer[]): boolean {
  const plugins = layers.flatMap(({ values }) => Object.entries(asObject(values.enabledPlugins)));
  return plugins.find(([id]) => id.startsWith('ws@'))?.[1] === true;
}
