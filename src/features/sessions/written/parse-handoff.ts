import type { Parser } from '../../../platform/files/files.ts';
import { type MarkdownDocument, parseMarkdown } from '../../../platform/markdown/document.ts';
import { fieldText, readFields } from '../../../platform/markdown/fields.ts';
import { readFrontmatter } from '../../../platform/markdown/frontmatter.ts';
import { plainText } from '../../../platform/markdown/inline.ts';
import { leadIn } from '../../../platform/markdown/lead.ts';
import { findSections, type Section, titleKey, titleOf } from '../../../platform/markdown/sections.ts';
import { shorten } from '../../../platform/text/phrases.ts';
import { printable } from '../../../platform/text/printable.ts';
import { maskSecrets } from '../../../platform/text/secrets.ts';
import { findWrittenDate } from '../../../platform/text/written-dates.ts';
import { splitHandoffFile } from '../automatic-block.ts';
import type { HandoffFields } from '../handoff.ts';
import { entriesOf } from './handoff-entries.ts';
import { firstStatement } from './handoff-task.ts';
import { DATE, NEXT, PLACEHOLDER, SITUATION, TASK, UPDATED } from './labels.ts';

export type HandoffFacts = Omit<HandoffFields, 'task'> & {
  /** What may be the task. Which one is, depends on the project's name, and the parser does not know that. */
  readonly taskSources: Readonly<Partial<Record<'topic' | 'title' | 'stated' | 'lead', string>>>;
  readonly sessionId?: string;
  /** The time that the file gives, if it gives one. */
  readonly statedAt?: number;
  /** Set when a hook wrote it. */
  readonly automaticAt?: number;
};

const MAX_TASK = 300;
const MAX_ENTRY = 500;
const TOP_LINES = 15;

export const handoffParser: Parser<HandoffFacts> = {
  name: 'handoff',
  parse({ text }) {
    const { automatic } = splitHandoffFile(text);
    const automaticAt = automatic?.isEdited === false ? automatic.at : undefined;
    const markdown = withTagsAsHeadings(automatic?.text ?? withoutOuterFence(text));
    // Markdown does not take a no-break space after a bullet or a # for a space.
    return { ...parseHandoff(parseMarkdown(maskSecrets(printable(markdown)).replaceAll('\u00a0', ' '))), automaticAt };
  },
};

/** A model's answer is sometimes saved with the fence that it came in. */
function withoutOuterFence(text: string): string {
  return /^```(markdown|md)\n/.test(text) ? text.slice(text.indexOf('\n') + 1).replace(/\n```\s*$/, '\n') : text;
}

/** GSD marks its sections with tags, such as `<next_action>`, and has `##` headings inside them. */
function withTagsAsHeadings(text: string): string {
  if (!/^<(current_state|next_action)>/m.test(text)) return text;
  return text
    .replace(
      /^<([a-z_]+)>/gm,
      (_, name: string) => `# ${name.replace('current_state', 'current_task').replaceAll('_', ' ')}\n`,
    )
    .replace(/<\/[a-z_]+>$/gm, '\n');
}

function parseHandoff(document: MarkdownDocument): HandoffFacts {
  // Our own handoffs end in quoted prompts and replies, whose fields are not the handoff's.
  const quotesStart = findSections(document, /^(requests|last reply|compaction summary)$/)[0]?.start ?? Infinity;
  const frontmatter = readFrontmatter(document.lines);
  const field = (key: RegExp): string | undefined =>
    fieldText(readFields(document, key).findLast((found) => found.line < quotesStart && fieldText(found)));
  const textOf = (key: RegExp): string | undefined => {
    const [section] = sectionsOf(document, key);
    return (section && leadIn(document, section.body)) ?? field(key);
  };
  const statement = (key: RegExp): string | undefined =>
    sectionsOf(document, key)
      .map(({ body }) => firstStatement(document, body))
      .find(Boolean) ?? field(key);
  const entries = (key: RegExp, limit = 20): string[] => {
    const listed = sectionsOf(document, key).map((section) => entriesOf(document, section));
    const all = listed.find((some) => some.length > 0) ?? (listed.length > 0 ? [] : [field(key) ?? []].flat());
    return all
      .filter((entry) => !PLACEHOLDER.test(entry))
      .slice(0, limit)
      .map((entry) => shorten(entry, MAX_ENTRY));
  };
  const asTask = (text: string | undefined): string | undefined =>
    text && !PLACEHOLDER.test(text) ? shorten(plainText(text).replace(/^title: /i, ''), MAX_TASK) : undefined;

  const title = titleOf(document)?.title;
  const opening = { start: 0, end: document.headings.find(({ level }) => level > 1)?.start ?? Infinity };
  const percent = /(\d{1,3})\s*%/.exec(textOf(/^progress\b/) ?? '')?.[1];
  const branch = textOf(/^(git )?branch$/) ?? frontmatter.branch ?? frontmatter.git_branch;
  const [next = [], remaining = [], later = []] = NEXT.map((key) => entries(key));
  const nextSteps = [...new Set([...next, ...remaining])].slice(0, 20);
  return {
    taskSources: {
      topic: asTask(frontmatter.topic),
      title: asTask(title),
      stated: asTask(statement(TASK)),
      lead: asTask(
        firstStatement(document, opening) ??
          sessionSubject(document) ??
          statement(SITUATION) ??
          firstStatement(document, { start: 0, end: 60 }),
      ),
    },
    progress: percent === undefined ? undefined : Number(percent),
    branch: branch && !PLACEHOLDER.test(branch) ? branch : undefined,
    sessionId: field(/^session$/)?.match(/^[\w-]+$/)?.[0],
    statedAt: statedDate(document, frontmatter, quotesStart) ?? findWrittenDate(title ?? ''),
    nextSteps: nextSteps.length > 0 ? nextSteps : later,
    decisions: entries(/^(key )?(\w+ )?decisions\b/),
    blockers: entries(/^blockers?\b/),
    failed: entries(/^(failed (approaches|attempts)|what (failed|did not work|didn['’]t work))/),
    files: entries(/^(files (modified|changed)|(modified|changed) files)$/, 50),
  };
}

const LAST_SESSION = /^(?:last|latest) session\b/i;

/** What a heading such as "Last session: 2026-03-28 (Checkout redesign)" adds to its date. */
function sessionSubject({ headings }: MarkdownDocument): string | undefined {
  const title = headings.find((heading) => LAST_SESSION.test(heading.title))?.title ?? '';
  return /(?:\(|[—–] )([^()]{12,})\)?$/.exec(title)?.[1];
}

/** A file that each session adds to repeats its headings. The last of each counts, unless its dates run backwards. */
function sectionsOf(document: MarkdownDocument, key: RegExp): Section[] {
  const sections = findSections(document, key);
  if (sections.length < 2) return sections;
  const dates = document.headings.flatMap(({ title }) => findWrittenDate(title) ?? []);
  const isNewestFirst = (dates[0] ?? 0) > (dates.at(-1) ?? 0);
  const byTitle = new Map<string, Section>();
  for (const section of sections) {
    const title = titleKey(section.heading.title);
    if (!isNewestFirst || !byTitle.has(title)) byTitle.set(title, section);
  }
  return [...byTitle.values()];
}

/** The latest date that has a label. One in the running text is not the file's. */
function statedDate(document: MarkdownDocument, frontmatter: Record<string, string>, end: number): number | undefined {
  const isAppendedTo = new Set(document.headings.map(({ title }) => title)).size < document.headings.length * 0.7;
  const top = isAppendedTo ? end : document.bodyStart + TOP_LINES;
  const labelled = (key: RegExp, before: number): number[] =>
    [
      ...Object.entries(frontmatter).flatMap(([name, value]) => (key.test(name) ? [value] : [])),
      ...readFields(document, key).flatMap(({ line, value }) => (line < before ? [value] : [])),
    ].flatMap((value) => findWrittenDate(value) ?? []);
  const headed = document.headings.flatMap(({ title }) => (LAST_SESSION.test(title) && findWrittenDate(title)) || []);
  const dates = [...labelled(UPDATED, end), ...labelled(DATE, top), ...headed];
  return dates.length > 0 ? Math.max(...dates) : undefined;
}
