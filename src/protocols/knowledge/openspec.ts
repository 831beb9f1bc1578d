import { basename, dirname, join } from 'node:path';
import { markdownFiles } from '../../core/workspace/folders.ts';
import { pickByName } from '../../core/workspace/pick-by-name.ts';
import { displayPath, type Workspace } from '../../core/workspace/workspace.ts';
import { readDocument } from '../../platform/markdown/read-document.ts';
import { entriesIn, findSection, findSections, sourceOf } from '../../platform/markdown/sections.ts';
import { findWrittenDate } from '../../platform/text/written-dates.ts';
import type { Fields, KnowledgeRecord } from './record.ts';

const FORBIDS = /\b(MUST|SHALL) NOT\b/;
const OBLIGES = /\b(MUST|SHALL)\b/;

export function specPaths(workspace: Workspace): string[] {
  return markdownFiles(workspace, join(workspace.root, 'openspec', 'specs'));
}

/** Each requirement is a pattern, and what it says must or must not be done is a rule. */
export function specRecords(workspace: Workspace, path: string): KnowledgeRecord[] {
  const document = readDocument(workspace.disk, path);
  if (!document) return [];
  const [capability, shown] = [basename(dirname(path)), displayPath(workspace, path)];
  const at = new Date(workspace.disk.info(path)?.modifiedAt ?? 0).toISOString();
  const requirements = findSections(document, /^requirement:|^purpose$/);
  const whole = { heading: document.headings[0], start: 0, end: document.lines.length };
  const parts = requirements.some(({ heading }) => /^requirement/i.test(heading.title)) ? requirements : [whole];
  return parts.flatMap((part): KnowledgeRecord[] => {
    const source = { path: shown, line: part.start + 1 };
    const common = { tags: ['openspec', capability], files: [], links: [], createdAt: at, updatedAt: at, source };
    const pattern = {
      ...common,
      id: `${shown}:${source.line}`,
      kind: 'pattern',
      content: sourceOf(document, part),
    } as const;
    const duties = entriesIn(document, part)
      .flatMap((entry) => entry.split(/(?<=\.) /))
      .filter((sentence) => OBLIGES.test(sentence));
    const trigger = `${capability}: ${part.heading?.title.replace(/^requirement:\s*/i, '') ?? ''}`;
    const [mustNot, mustDo] = [true, false].map((forbids) => duties.filter((duty) => FORBIDS.test(duty) === forbids));
    const rule = { ...common, id: `rule:${pattern.id}`, kind: 'rule', content: trigger, mustDo, mustNot } as const;
    return duties.length > 0 ? [pattern, rule] : [pattern];
  });
}

/** Finds an archived OpenSpec change by part of its name, and returns it as a learning. */
export function archivedChange(workspace: Workspace, name: string): Fields {
  const { files, root } = workspace;
  const archive = join(root, 'openspec', 'changes', 'archive');
  const change = pickByName(files.list(archive), String, name, 'archived OpenSpec change');
  const proposal = readDocument(files, join(archive, change, 'proposal.md'));
  const textOf = (title: RegExp): string | undefined => {
    const section = proposal && findSection(proposal, title);
    return section && sourceOf(proposal, section.body);
  };
  const what = textOf(/^what changes$/) ?? proposal?.lines.join('\n') ?? '';
  const date = findWrittenDate(change);
  return {
    kind: 'learning',
    content: `OpenSpec change ${change}: ${what}`.trim(),
    rationale: textOf(/^why$/),
    tags: ['openspec'],
    createdAt: date === undefined ? undefined : new Date(date).toISOString(),
  };
}
