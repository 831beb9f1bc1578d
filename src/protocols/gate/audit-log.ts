import { join } from 'node:path';
import { type Project, stateFolderOf } from '../../core/workspace/project.ts';
import { appendPrivate, readPrivateText } from '../../platform/files/private-files.ts';
import { parseObject } from '../../platform/json.ts';

const FORMAT_VERSION = 1;
/** The log and the one before it each stay under this. */
const MAX_BYTES = 256 * 1024;
const MAX_DETAIL = 300;

export type AuditEntry = {
  readonly event: 'allowed' | 'blocked' | 'verified' | 'violation' | 'tool' | 'skip-request';
  readonly session: string;
  readonly tool?: string;
  readonly code?: string;
  readonly detail?: string;
};

type Logged = AuditEntry & { readonly at: string };

export type AuditSummary = {
  readonly counts: Readonly<Record<AuditEntry['event'], number>>;
  readonly blocksByCode: Readonly<Record<string, number>>;
  /** Blocks, violations and requests to skip, newest first. */
  readonly recent: readonly Logged[];
};

export const auditPath = (project: Project): string => join(stateFolderOf(project), 'gate-audit.jsonl');

/** A log that cannot be written changes no decision. */
export function audit(project: Project, entry: AuditEntry): void {
  const bounded = {
    ...entry,
    session: entry.session.slice(0, 80),
    tool: entry.tool?.slice(0, 80),
    detail: entry.detail?.slice(0, MAX_DETAIL),
  };
  try {
    appendPrivate(
      auditPath(project),
      { v: FORMAT_VERSION, at: project.host.now().toISOString(), ...bounded },
      MAX_BYTES,
    );
  } catch {
    // The gate's decision stands whether or not it could be logged.
  }
}

export function readAudit(project: Project, session?: string): Logged[] {
  const text = [`${auditPath(project)}.old`, auditPath(project)].map((path) => readPrivateText(path) ?? '').join('');
  const entries = text.split('\n').map((line) => (line ? parseObject(line) : undefined));
  return entries.filter(
    (entry) => entry?.v === FORMAT_VERSION && entry.session === (session ?? entry.session),
  ) as Logged[];
}

export function summarizeAudit(entries: readonly Logged[]): AuditSummary {
  const counts = { allowed: 0, blocked: 0, verified: 0, violation: 0, tool: 0, 'skip-request': 0 };
  const blocksByCode: Record<string, number> = {};
  for (const { event, code = '' } of entries) {
    if (event in counts) counts[event]++;
    if (event === 'blocked') blocksByCode[code] = (blocksByCode[code] ?? 0) + 1;
  }
  const recent = entries.filter(
    ({ event }) => event === 'blocked' || event === 'violation' || event === 'skip-request',
  );
  return { counts, blocksByCode, recent: recent.slice(-10).reverse() };
}

export function describeCounts({ counts }: AuditSummary): string {
  const skips = counts['skip-request'] > 0 ? `; asked to skip: ${counts['skip-request']}` : '';
  return `${counts.allowed} allowed, ${counts.blocked} blocked; protocol checks: ${counts.verified} passed, ${counts.violation} failed${skips}`;
}
