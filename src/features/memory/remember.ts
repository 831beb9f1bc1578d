import { join } from 'node:path';
import type { DraftWorkspace, Edit, Outcome } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { stem } from '../../platform/files/paths.ts';
import type { MarkdownDocument } from '../../platform/markdown/document.ts';
import { inertLine, markdownLink } from '../../platform/markdown/escape.ts';
import { joinLines, replaceLines, splitLines, trimLines } from '../../platform/markdown/lines.ts';
import { plural, shorten } from '../../platform/text/phrases.ts';
import { oneLine, printable } from '../../platform/text/printable.ts';
import { findSecret, maskSecrets } from '../../platform/text/secrets.ts';
import { requireSlug } from '../../platform/text/slug.ts';
import { addEntry } from './add-entry.ts';
import { comparable, findEntries } from './entries.ts';
import { isCompressionDue, readMemory } from './read-memory.ts';
import { TOPIC_TYPES, type Topic } from './topics.ts';
import { memoryOrNew, writeMemory } from './write-memory.ts';

const INDEX_LINE_LENGTH = 150;

function requireText(text: string): string {
  if (oneLine(text)) return text;
  throw new WsError('usage', 'There is no text to remember', 'Give it as an argument, or pipe it in.');
}

export function addMemory(text: string, section = 'Notes'): Edit {
  return (workspace) => {
    const entry = inertLine(requireText(text).replace(/^\s*[-*] /, ''));
    const [memory, title] = [memoryOrNew(workspace), oneLine(section).replace(/^#+ /, '')];
    if (!title || /^active checkpoints$/i.test(title)) {
      throw new WsError('usage', `"${title}" cannot hold an entry`, 'Name another section.');
    }
    if (findEntries(memory).some((known) => comparable(known.text) === comparable(entry))) {
      return { description: 'MEMORY.md says that already' };
    }
    writeMemory(workspace, addEntry(memory, title, [`- ${entry}`]));
    const description = `Added to "${title}" in MEMORY.md: ${shorten(maskSecrets(entry), 60)}`;
    return { description, notes: warnings(workspace, text, `- ${entry}`) };
  };
}

export function correctMemory(text: string): Edit {
  return addMemory(text, 'Corrections');
}

export type NewTopic = {
  readonly text: string;
  readonly type: string;
  readonly title?: string;
  readonly description?: string;
  readonly section?: string;
};

export function addTopic({
  text,
  type,
  title,
  description,
  section,
}: NewTopic): Edit<Outcome & { readonly path: string }> {
  return (workspace) => {
    const { files, memoryFolder } = workspace;
    if (!TOPIC_TYPES.some((known) => known === type)) {
      throw new WsError('usage', `"${type}" is no type of memory`, `The types are: ${TOPIC_TYPES.join(', ')}.`);
    }
    const body = joinLines(trimLines(splitLines(printable(requireText(text)))));
    const lead = maskSecrets(oneLine(body.split('\n')[0] ?? '')).replace(/^#+ /, '');
    const label = oneLine(title ?? '') || shorten(lead, 40, '');
    const slug = requireSlug(label).replace(/^checkpoint-/, 'checkpoint_');
    const pathOf = (copy: number): string => join(memoryFolder, `${slug}${copy > 1 ? `-${copy}` : ''}.md`);
    let copy = 1;
    for (; files.exists(pathOf(copy)); copy++) {
      if (files.read(pathOf(copy))?.text.endsWith(`\n${body}`))
        return { description: 'Memory has that already', path: pathOf(copy) };
    }
    const [path, hint] = [pathOf(copy), oneLine(description ?? '') || shorten(lead, 150, '...')];
    const fields = [`name: ${yamlText(stem(path))}`, `description: ${yamlText(hint)}`, 'metadata:', `  type: ${type}`];
    files.write(path, joinLines(['---', ...fields, '---', '']) + body);
    const file = `${stem(path)}.md`;
    const line = indexTopic(workspace, { file, name: label, description: hint }, section);
    return { description: `Wrote ${file}, and its line in MEMORY.md`, notes: warnings(workspace, text, line), path };
  };
}

function yamlText(text: string): string {
  const isPlain = /^[a-z][\w ,.()/-]*$/i.test(text) && !/^(true|false|null|yes|no|on|off)$/i.test(text);
  return isPlain ? text : JSON.stringify(text);
}

/** Adds a topic's line to the index, and returns it. If no section is given, it goes above the other topic lines. */
export function indexTopic(
  workspace: DraftWorkspace,
  { file, name = stem(file), description = '' }: Pick<Topic, 'file' | 'name' | 'description'>,
  section?: string,
): string {
  const link = `- ${markdownLink(shorten(name, 60, '...'), file)}`;
  const hint = shorten(inertLine(description), Math.max(30, INDEX_LINE_LENGTH - link.length - 3), '...');
  const line = hint ? `${link} — ${hint}` : link;
  const memory = memoryOrNew(workspace);
  const first = section === undefined ? firstIndexLine(memory) : undefined;
  writeMemory(
    workspace,
    first === undefined
      ? addEntry(memory, section ?? 'Topics', [line])
      : replaceLines(memory.lines, { start: first, end: first }, [line]),
  );
  return line;
}

export const INDEX_ENTRY = /^\[[^\]]+\]\([^)]+\.md\)/;

function firstIndexLine(memory: MarkdownDocument): number | undefined {
  return findEntries(memory).find(({ text, isItem, isNested }) => isItem && !isNested && INDEX_ENTRY.test(text))?.start;
}

function warnings(workspace: DraftWorkspace, text: string, newLine: string): string[] {
  const [memory, secret] = [readMemory(workspace)?.value, findSecret(text)];
  const isCut = memoryOrNew(workspace).lines.indexOf(newLine) >= (memory?.firstLineNotLoaded ?? Infinity);
  const loss = memory?.linesNotLoaded
    ? `, and Claude does not load the last ${plural(memory.linesNotLoaded, 'line')}${isCut ? ', this one among them' : ''}`
    : '';
  return [
    ...(secret ? [`It seems to hold a secret (${secret}), which Claude will be sent whenever it reads this.`] : []),
    ...(memory && isCompressionDue(memory, workspace.settings)
      ? [`MEMORY.md has ${plural(memory.lines, 'line')}${loss}. Run: claude-ws memory compress`]
      : []),
  ];
}
