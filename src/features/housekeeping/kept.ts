import { join } from 'node:path';
import type { Edit, Workspace } from '../../core/workspace/workspace.ts';
import { asObject, type JsonObject, parseObject, toJson } from '../../platform/json.ts';
import { daysSince } from '../../platform/text/dates.ts';
import { plural } from '../../platform/text/phrases.ts';
import type { Finding } from './finding.ts';

const FORMAT_VERSION = 1;

const keptPath = ({ stateFolder }: Workspace): string => join(stateFolder, 'kept.json');
const keyOf = ({ id, path }: Finding): string => `${id} ${path}`;

function fingerprintOf({ files, problems }: Workspace, { path }: Finding): string {
  const info = problems.attempt(() => files.info(path));
  return `${info?.size}:${Math.round(info?.modifiedAt ?? 0)}`;
}

function readKept(workspace: Workspace): JsonObject {
  const { files, problems, now, settings } = workspace;
  const stored = parseObject(problems.attempt(() => files.read(keptPath(workspace)))?.text ?? '{}');
  const entries = Object.entries(stored?.version === FORMAT_VERSION ? asObject(stored.kept) : {});
  const isFresh = (entry: unknown): boolean =>
    daysSince(Date.parse(String(asObject(entry).at)), now) < settings['housekeeping.keepDays'];
  return Object.fromEntries(entries.filter(([, entry]) => isFresh(entry)));
}

export function withoutKept(workspace: Workspace, findings: readonly Finding[]): Finding[] {
  const kept = findings.some(({ safe }) => !safe) ? readKept(workspace) : {};
  const isKept = (finding: Finding): boolean => {
    const entry = kept[keyOf(finding)];
    return entry !== undefined && asObject(entry).fingerprint === fingerprintOf(workspace, finding);
  };
  return findings.filter((finding) => !isKept(finding));
}

export function keepFinding(finding: Finding): Edit {
  return (workspace) => {
    const entry = { at: workspace.now.toISOString(), fingerprint: fingerprintOf(workspace, finding) };
    const kept = { ...readKept(workspace), [keyOf(finding)]: entry };
    workspace.files.write(keptPath(workspace), `${toJson({ version: FORMAT_VERSION, kept })}\n`);
    const days = plural(workspace.settings['housekeeping.keepDays'], 'day');
    return { description: `Kept ${finding.subject}: no reminder for ${days}, or until the file changes` };
  };
}
