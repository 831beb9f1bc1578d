import { join } from 'node:path';
import { projectTranscripts } from '../../core/workspace/project-transcripts.ts';
import { displayPath, type Workspace } from '../../core/workspace/workspace.ts';
import { isPresent } from '../../platform/files/paths.ts';
import { claim } from '../../platform/files/private-files.ts';
import { DAY_MS } from '../../platform/text/dates.ts';
import { shortHash } from '../../platform/text/hash.ts';
import { plural } from '../../platform/text/phrases.ts';
import { oneLine } from '../../platform/text/printable.ts';
import { profileOf } from './profiles.ts';

const DEFAULT_DAYS = 30;
/** The notice comes in the last fifth of the period, and at most this long before its end. */
const WARNING_DAYS = 7;

/** Says that Claude Code is about to delete transcripts: once for each project, profile and period. */
export function retentionNotice(workspace: Workspace): string[] {
  const { claude, problems, stateFolder, now } = workspace;
  const layer = claude.settings.find(({ values }) => typeof values.cleanupPeriodDays === 'number');
  const days = Number(layer?.values.cleanupPeriodDays ?? DEFAULT_DAYS);
  const mark = join(stateFolder, `told-retention-${shortHash(`${profileOf(workspace)} ${days}`)}`);
  if (isPresent(mark)) return [];

  const nearAt = now.getTime() - Math.max(days * 0.8, days - WARNING_DAYS) * DAY_MS;
  const near = [...projectTranscripts(workspace, ({ modifiedAt }) => modifiedAt <= nearAt)];
  if (near.length === 0 || !problems.attempt(() => claim(mark))) return [];
  const path = displayPath(workspace, layer?.path ?? join(claude.configFolder, 'settings.json'));
  const who = layer?.scope === 'managed' ? 'ask your administrator to set' : 'set';
  return [
    oneLine(
      `Claude Code deletes a conversation after ${plural(days, 'day')}, and this project has ${near.length} near that ` +
        `age. To keep them, ${who} "cleanupPeriodDays": ${Math.max(3650, days * 2)} in ${path}.`,
    ),
  ];
}
