import { join } from 'node:path';
import { requireFolders, type Workspace } from '../../core/workspace/workspace.ts';
import { clientStatePath } from '../../platform/claude/known-projects.ts';
import type { SettingsLayer } from '../../platform/claude/settings.ts';
import { isSandboxRefusal, systemCode, WsError } from '../../platform/errors.ts';
import { explainedByState } from '../../platform/files/state-folder.ts';
import { shellWord } from '../../platform/text/phrases.ts';
import { isPluginEnabled } from './hook-commands.ts';

export const SCOPES = ['user', 'project', 'local'] as const;

export type Scope = (typeof SCOPES)[number];

export type ScopePlaces = {
  /** Holds the rules file and the skills. */
  readonly base: string;
  readonly settingsPath: string;
  /** The settings file for the allow rules. */
  readonly permissionsPath: string;
};

export const isScope = (scope: string): scope is Scope => SCOPES.some((known) => known === scope);

export function placesOf(workspace: Workspace, scope: Scope): ScopePlaces {
  return placesIn(scope === 'user' ? workspace.claude.configFolder : requireFolders(workspace).base, scope);
}

export function placesIn(base: string, scope: Scope): ScopePlaces {
  const [shared, local] = [join(base, 'settings.json'), join(base, 'settings.local.json')];
  // Claude Code ignores the allow rules of a project's shared file until the folder is trusted, and in subfolders.
  return { base, settingsPath: scope === 'local' ? local : shared, permissionsPath: scope === 'user' ? shared : local };
}

export function commandFor(verb: 'install' | 'uninstall', scope: string): string {
  return `claude-ws ${verb}${scope !== 'user' && isScope(scope) ? ` --scope ${scope}` : ''}`;
}

/** Settings that Nix or an administrator keeps read-only cannot be fixed, so the error names the ways around them. */
export function withOtherWays(workspace: Workspace, scope: Scope = 'user', error: unknown): unknown {
  const { host, claude } = workspace;
  if (!(error instanceof WsError) || error.code !== 'unwritable') return error;
  const isReadOnly = ['EROFS', 'EACCES', 'EPERM', 'ENOENT'].includes(systemCode(error.cause) ?? '');
  if (!isReadOnly || isSandboxRefusal(error.cause) || explainedByState(host, error)) return error;
  // The user and local scopes both write the launcher and Claude Code's state, so neither gets round those.
  const isNeededByBoth = [join(claude.configFolder, 'claude-ws'), clientStatePath(host, claude.configFolder)].some(
    (path) => error.message.includes(path),
  );
  const others = SCOPES.filter((other) => other !== scope && (other === 'project' || !isNeededByBoth)).map(
    (other) => `--scope ${other}`,
  );
  const hint = `Install with ${others.join(' or ')}, or use the plugin, which needs no settings: claude --plugin-dir ${shellWord(host.packageRoot)}`;
  return new WsError('unwritable', error.message, hint, { cause: error.cause });
}

/** Whether the plugin brings the server and the skills to every session that an install in this scope reaches. */
export function isServedByPlugin(settings: readonly SettingsLayer[], scope: Scope): boolean {
  const asWide = settings.filter((layer) => scope === 'local' || layer.scope === scope || layer.scope === 'managed');
  return isPluginEnabled(asWide);
}
