import { basename, join, resolve } from 'node:path';
import { pickByName } from '../../core/workspace/pick-by-name.ts';
import { projectTranscripts, signatureOf } from '../../core/workspace/project-transcripts.ts';
import {
  displayPath,
  type Edit,
  type Outcome,
  requireFolders,
  type Workspace,
} from '../../core/workspace/workspace.ts';
import { blocksOf } from '../../platform/claude/transcripts/messages.ts';
import { recordIn } from '../../platform/claude/transcripts/read-digest.ts';
import type { TranscriptFile } from '../../platform/claude/transcripts/transcript-files.ts';
import { WsError } from '../../platform/errors.ts';
import { LineReader } from '../../platform/files/line-reader.ts';
import { isInside, isMarkdown, stem } from '../../platform/files/paths.ts';
import { asObject, asString } from '../../platform/json.ts';
import { formatDay } from '../../platform/text/dates.ts';
import { slugify } from '../../platform/text/slug.ts';
import { fileEntry, listPlanEntries, PLAN_PLACES } from './list-plans.ts';
import { type Plan, readPlan } from './read-plans.ts';
import { statusFromBoxes } from './status-line.ts';

export const originLine = (path: string): string =>
  `<!-- claude-ws:adopted v1 ${encodeURIComponent(basename(path))} -->`;

/** Plan mode's folder is shared by all projects. Only the transcripts tell which plans are this one's. */
export function adoptablePlans(workspace: Workspace): Plan[] {
  const { cache, claude, files, problems } = workspace;
  const namedIn = (file: TranscriptFile): string[] =>
    problems.attempt(() => cache.remember(`plans:${file.path}`, signatureOf(file), () => planFilesIn(file.path))) ?? [];
  const named = new Set([...projectTranscripts(workspace)].flatMap(namedIn).map((path) => resolve(path)));
  const folders = [claude.planModeFolder, join(claude.configFolder, 'plans')];
  const own = PLAN_PLACES.flatMap((place) => listPlanEntries(workspace, place)).flatMap(({ documents }) => documents);
  const paths = [...named]
    .filter((path) => isMarkdown(path) && folders.some((folder) => isInside(folder, path)))
    .filter((path) => files.exists(path) && !own.includes(path));
  const texts = paths.length > 0 ? own.map((path) => problems.attempt(() => files.read(path))?.text ?? '') : [];
  const unadopted = paths.filter((path) => !texts.some((text) => text.includes(originLine(path))));
  return unadopted.flatMap((path) => problems.attempt(() => readPlan(workspace, fileEntry(path, 'plan-mode'))) ?? []);
}

function planFilesIn(transcript: string): string[] {
  const paths = new Set<string | undefined>();
  LineReader.use(transcript, (reader) => {
    for (const line of reader.forward()) {
      const record = line.bytes.includes('"planFilePath"') ? recordIn(line) : undefined;
      const inputs = blocksOf(asObject(record?.message).content).map(({ input }) => input);
      for (const holder of [record?.attachment, ...inputs]) paths.add(asString(asObject(holder).planFilePath));
    }
  });
  return [...paths].filter((path) => path !== undefined);
}

/** Copies the plan and does not move it, because a running session may still use the original. */
export function adoptPlan(name: string): Edit<Outcome & { readonly path: string }> {
  return (workspace) => {
    const { files } = workspace;
    const plans = adoptablePlans(workspace);
    const plan =
      plans.find(({ path, file, title }) => [path, file, stem(file), title].includes(name)) ??
      pickByName(plans, ({ file, title }) => `${stem(file)} (${title})`, name, 'plan-mode plan of this project');
    const source = files.read(plan.path);
    if (!source || source.encodingWarning)
      throw new WsError('encoding', `${plan.path} was not adopted: ${source?.encodingWarning}`, 'Save it as UTF-8.');
    const datedName = `${formatDay(new Date(plan.modifiedAt))}-${slugify(plan.title) || 'plan'}`;
    const start = join(requireFolders(workspace).active, datedName);
    let path = `${start}.md`;
    for (let copy = 2; files.exists(path); copy++) path = `${start}-${copy}.md`;
    const status = plan.declared || source.text.startsWith('---') ? '' : `Status: ${statusFromBoxes(plan)}\n\n`;
    files.write(path, `${status}${source.text}\n${originLine(plan.path)}\n`, source.form);
    const notes =
      plan.boxCount === 0 ? ['It has no checkboxes, so there are no steps to count until you add some.'] : [];
    return { description: `Adopted ${plan.file} as ${displayPath(workspace, path)}`, notes, path };
  };
}
