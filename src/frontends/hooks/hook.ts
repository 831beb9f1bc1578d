import type { Project } from '../../core/workspace/project.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import type { Payload } from '../../platform/claude/hook-payload.ts';
import type { GitStatus } from '../../platform/git/status.ts';
import type { PlaceFlags } from '../place-flags.ts';

export type HookFlags = PlaceFlags & { readonly auto?: boolean; readonly shared?: boolean };

export type HookCall = {
  readonly workspace: Workspace;
  readonly payload: Payload;
  readonly flags: HookFlags;
  /** Set if `git status` has been started already. */
  readonly git?: Promise<GitStatus | null>;
};

/** JSON for Claude Code, plain text, or nothing. */
export type HookReply =
  { readonly systemMessage?: string; readonly hookSpecificOutput?: Record<string, string> } | string | undefined;

export type Hook = (call: HookCall) => Promise<HookReply>;

/** Claude Code cuts what a hook injects at 10,000 characters. */
export const MAX_INJECTED_LENGTH = 9500;

export function sessionIdOf({ host }: Project, { sessionId }: Payload): string {
  return sessionId ?? host.env.CLAUDE_CODE_SESSION_ID ?? 'unknown';
}
