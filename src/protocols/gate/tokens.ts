import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import { join } from 'node:path';
import { EDITING_TOOLS } from '../../platform/claude/tools.ts';
import { WsError } from '../../platform/errors.ts';
import { claim, readPrivate, writePrivate, writePrivateOnce } from '../../platform/files/private-files.ts';
import { type Host, userFolder } from '../../platform/host.ts';
import { asString } from '../../platform/json.ts';
import { audit } from './audit-log.ts';
import { type Claim, violationsOf } from './compliance.ts';
import { FRESH_MS } from './decide.ts';
import type { Protocol } from './parse-policy.ts';
import type { GateSession } from './session-state.ts';

const KINDS = {
  operation: { lifeMs: 60_000, remedy: 'Call verify_protocol_compliance for a new one.' },
  preflight: { lifeMs: FRESH_MS, remedy: 'Call context_check for a new one.' },
} as const;

type Kind = keyof typeof KINDS;

function signingKey(host: Host): string {
  const path = join(userFolder(host, 'state'), 'signing-key.json');
  const stored = (): string | undefined => asString(readPrivate(path)?.key);
  const fresh = { version: 1, key: randomBytes(32).toString('hex') };
  if (!stored()) writePrivateOnce(path, fresh);
  // Replace a damaged key. That only invalidates the tokens of the last few minutes.
  if (!stored()) writePrivate(path, fresh);
  return stored() ?? fresh.key;
}

function signatureOf({ project, id }: GateSession, kind: Kind, body: string): string {
  const message = JSON.stringify([kind, id, project.projectPath, body]);
  return createHmac('sha256', signingKey(project.host)).update(message).digest('hex').slice(0, 32);
}

/** `v1.ISSUED.NONCE.TOOLS.SIGNATURE`. The signature also covers the session and the project. */
export function issueToken(session: GateSession, kind: Kind, tools: readonly string[] = []): string {
  const body = ['v1', session.now, randomBytes(8).toString('hex'), tools.join('-')].join('.');
  return `${body}.${signatureOf(session, kind, body)}`;
}

/** An operation token is accepted once. A preflight token is accepted until it expires. */
export function redeemToken(
  session: GateSession,
  kind: Kind,
  token: string,
): { nonce: string; expiresAt: number; tools: string[] } {
  const { lifeMs, remedy } = KINDS[kind];
  const body = token.slice(0, Math.max(0, token.lastIndexOf('.')));
  const [given, expected] = [Buffer.from(token), Buffer.from(`${body}.${signatureOf(session, kind, body)}`)];
  const [, issued, nonce = '', tools = ''] = body.split('.');
  const refuse = (reason: string): WsError => new WsError('refused', `The token ${reason}`, remedy);
  if (given.length !== expected.length || !timingSafeEqual(given, expected))
    throw refuse('is not valid: it is forged, or from another session or project');
  const expiresAt = Number(issued) + lifeMs;
  const hasLapsed = kind === 'operation' && Number(issued) <= (session.read().stoppedAt ?? 0);
  if (session.now >= expiresAt || hasLapsed) throw refuse('has expired');
  if (kind === 'operation' && !claim(join(session.folder, 'used', nonce))) throw refuse('has been used already');
  return { nonce, expiresAt, tools: tools.split('-').filter(Boolean) };
}

export type Verdict =
  | { readonly compliant: true; readonly operation_token: string; readonly token_expires_in_seconds: number }
  | { readonly compliant: false; readonly violations: readonly string[] };

export function verifyCompliance(session: GateSession, protocol: Protocol, given: Claim): Verdict {
  const violations = violationsOf(protocol, given);
  const event = violations.length > 0 ? 'violation' : 'verified';
  audit(session.project, { event, session: session.id, tool: given.tool, detail: violations.join('; ') || undefined });
  if (violations.length > 0) return { compliant: false, violations };
  // A token from another hook or for another tool must not allow an edit whose own steps were skipped.
  const tools = EDITING_TOOLS.filter(
    (tool) => violationsOf(protocol, { ...given, hook: 'pre_tool_use', tool }).length === 0,
  );
  return {
    compliant: true,
    operation_token: issueToken(session, 'operation', tools),
    token_expires_in_seconds: KINDS.operation.lifeMs / 1000,
  };
}

export function authorizeEdit(session: GateSession, token: string): void {
  const { nonce, expiresAt, tools } = redeemToken(session, 'operation', token);
  if (tools.length === 0) {
    throw new WsError(
      'refused',
      'The token covers no edit',
      'Call verify_protocol_compliance with the hook "pre_tool_use".',
    );
  }
  session.grant(nonce, expiresAt, tools);
}
