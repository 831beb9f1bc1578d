import { join } from 'node:path';
import { markdownFiles } from '../../core/workspace/folders.ts';
import { listContext, listResearch } from '../../core/workspace/list-notes.ts';
import { cachePathOf } from '../../core/workspace/project.ts';
import { displayPath, type Workspace } from '../../core/workspace/workspace.ts';
import { memoryFolderFiles } from '../../features/memory/references.ts';
import { listAllPlans } from '../../features/plans/other-plans.ts';
import { Cache } from '../../platform/files/cache.ts';
import { fileSignature } from '../../platform/files/paths.ts';
import { type MarkdownDocument, parseMarkdown } from '../../platform/markdown/document.ts';
import { anyContains, type LineRange, linesOf, splitLines } from '../../platform/markdown/lines.ts';
import { findSections, headingAt, titleKey } from '../../platform/markdown/sections.ts';
import { MIRROR_MARK } from './goodvibes/log-entries.ts';
import { goodvibesFolder } from './goodvibes/read-goodvibes.ts';
import { specPaths, specRecords } from './openspec.ts';
import type { KnowledgeRecord } from './record.ts';

export type Part = LineRange & { readonly title: string };

/** A longer section is cut between its entries, so that a result cites the place and is short enough to read. */
const MAX_PART_LENGTH = 700;

export function partsOf(document: MarkdownDocument): Part[] {
  const parts: Array<{ start: number; end: number; title: string; length: number }> = [];
  let title = '';
  for (const block of document.blocks.filter(({ kind }) => kind !== 'rule')) {
    const { length } = linesOf(document.lines, block).join('\n');
    const last = parts.at(-1);
    if (block.kind === 'heading') title = headingAt(document, block.start)?.title ?? '';
    const isBareHeading = last?.length === 0;
    if (last && block.kind !== 'heading' && (isBareHeading || last.length + length <= MAX_PART_LENGTH)) {
      Object.assign(last, { end: block.end, length: last.length + length });
    } else {
      parts.push({ start: block.start, end: block.end, title, length: block.kind === 'heading' ? 0 : length });
    }
  }
  return parts.filter(({ length }) => length > 0).map(({ start, end, title: own }) => ({ start, end, title: own }));
}

const LEARNINGS = /\b(learnings|lessons learn(ed|t)|retrospective|surprises (&|and) discoveries)\b/i;

type Source = { readonly path: string; readonly onlyLearnings?: boolean };

function sourcesOf(workspace: Workspace): Source[] {
  const goodvibes = goodvibesFolder(workspace);
  const notes = [...listContext(workspace), ...listResearch(workspace)].map(({ path }) => path);
  const logs = goodvibes ? markdownFiles(workspace, join(goodvibes, 'logs')) : [];
  const plans = listAllPlans(workspace).flatMap(({ documents }) => documents);
  const whole = new Set([workspace.memoryPath, ...memoryFolderFiles(workspace), ...notes, ...logs]);
  return [...[...whole].map((path) => ({ path })), ...plans.map((path) => ({ path, onlyLearnings: true }))];
}

/** Leaves out a template's empty sections, and goodvibes log entries that only repeat a record. */
function searchedParts(text: string): Part[] {
  const document = parseMarkdown(text);
  const entries = text.includes(MIRROR_MARK)
    ? findSections(document, /^/).filter(({ heading }) => heading.level === 2)
    : [];
  const mirrors = entries.filter((entry) => linesOf(document.lines, entry).includes(MIRROR_MARK));
  const saysNothing = (part: Part): boolean =>
    /^#.*\n\W*(none|not recorded)\W*$/i.test(linesOf(document.lines, part).join('\n'));
  return partsOf(document).filter((part) => !anyContains(mirrors, part.start) && !saysNothing(part));
}

function sectionsIn(workspace: Workspace, cache: Cache, { path, onlyLearnings }: Source): KnowledgeRecord[] {
  const text = workspace.disk.read(path)?.text ?? '';
  if (text === '' || (onlyLearnings && !LEARNINGS.test(text))) return [];

  const lines = splitLines(text);
  const shown = displayPath(workspace, path);
  const at = new Date(workspace.disk.info(path)?.modifiedAt ?? 0).toISOString();
  return cache
    .remember(path, fileSignature(path), () => searchedParts(text))
    .filter(({ title }) => !onlyLearnings || LEARNINGS.test(titleKey(title)))

    .map(({ start, end, title }): KnowledgeRecord => {
      const content = linesOf(lines, { start, end }).join('\n');
      const source = { path: shown, line: start + 1 };
      return {
        id: `${shown}:${start + 1}`,
        kind: 'section',
        content,
        key: title,
        tags: [],
        files: [],
        links: [],
        createdAt: at,
        updatedAt: at,
        source,
      };
    });
}

let remembered: { readonly signature: string; readonly records: readonly KnowledgeRecord[] } | undefined;

/** The workspace's Markdown by section, and OpenSpec's requirements. The same list until a file changes. */
export function readDocuments(workspace: Workspace): readonly KnowledgeRecord[] {
  const [sources, specs] = [sourcesOf(workspace), specPaths(workspace)];
  const signature = [...sources.map(({ path }) => path), ...specs].map((path) => path + fileSignature(path)).join();
  if (remembered?.signature !== signature) {
    const { problems } = workspace;
    // A separate cache file, so that the one which every session start reads stays small.
    const cache = new Cache(cachePathOf(workspace, 'sections.json'), BUILD_ID, problems);
    const sections = sources.flatMap((source) => problems.attempt(() => sectionsIn(workspace, cache, source)) ?? []);
    cache.save();
    remembered = {
      signature,
      records: [...sections, ...specs.flatMap((path) => problems.attempt(() => specRecords(workspace, path)) ?? [])],
    };
  }
  return remembered.records;
}
