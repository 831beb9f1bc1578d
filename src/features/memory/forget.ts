import { basename, dirname, join } from 'node:path';
import type { DraftWorkspace, Edit, Outcome } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { isInside, isMarkdown, stem } from '../../platform/files/paths.ts';
import { contains, joinLines, removeBlock } from '../../platform/markdown/lines.ts';
import { readDocument } from '../../platform/markdown/read-document.ts';
import { listSome, shellWord, shorten } from '../../platform/text/phrases.ts';
import { maskSecrets } from '../../platform/text/secrets.ts';
import { updateCopies } from './context-copies.ts';
import { comparable, type Entry } from './entries.ts';
import { findForgettable, introducesAList } from './forgettable.ts';
import { findPointers, INDEX_PREFIX, type Pointer, placesOf } from './pointers.ts';
import { INDEX_ENTRY } from './remember.ts';
import { removePointers } from './remove-pointers.ts';
import { listTopics, type Topic } from './topics.ts';
import { requireMemory, writeMemory } from './write-memory.ts';

type Match = Entry & { readonly path: string; readonly pointers: readonly Pointer[] };

/** Claude Code writes these below the one fact of a topic. */
const EXPLANATION = /^\**(why|how to apply)\**:/i;

const quoted = ({ text }: Entry): string => `"${shorten(maskSecrets(text), 70)}"`;

/** Removes a topic file with its index line, or the one entry that holds these words. */
export function forgetMemory(words: string): Edit {
  return (workspace) => {
    const wanted = comparable(words);
    if (!wanted) throw new WsError('usage', 'There is nothing to forget', 'Give some words of the entry.');
    const topics = listTopics(workspace);
    const topic = topics.find(({ file, path, name = '' }) =>
      [file, stem(file), path, name].map(comparable).includes(wanted),
    );
    if (topic) return forgetTopic(workspace, topic);

    const match = onlyMatch(workspace, words, topics);
    const document = readDocument(workspace.files, match.path);
    if (document && introducesAList(document, match))
      throw refusal(`${quoted(match)} introduces a list, which would change its meaning`, 'Forget its entries first.');
    const [pointer, other] = match.pointers;
    if (!pointer) return removeEntry(workspace, match.path, match);
    const isIndexLine = INDEX_ENTRY.test(match.text) && !other;
    const pointed = isIndexLine && topics.find(({ path }) => path === join(dirname(match.path), pointer.target));
    if (pointed) return forgetInTopic(workspace, pointed, match, wanted);
    if (!leadsToMovedText(workspace, match)) return removeEntry(workspace, match.path, match);
    throw refusal(
      `"${words}" is only in the line that points to ${pointer.target}`,
      'Give some words of an entry in that file, or delete all of it with "claude-ws context remove".',
    );
  };
}

const refusal = (cause: string, hint: string): WsError => new WsError('refused', `Nothing was removed: ${cause}`, hint);

function entriesOf(workspace: DraftWorkspace, path: string): Match[] {
  const { files, problems, memoryPath } = workspace;
  const document = path === memoryPath ? requireMemory(workspace) : problems.attempt(() => readDocument(files, path));
  if (!document) return [];
  const pointers = findPointers(document);
  return findForgettable(document).map((entry) => ({
    ...entry,
    path,
    pointers: pointers.filter(({ line }) => contains(entry, line)),
  }));
}

/** The context files that an entry points to. */
function movedTo(workspace: DraftWorkspace, { path, pointers }: Match): string[] {
  return pointers.flatMap(({ target }) => {
    const places = [...placesOf(workspace, target), join(dirname(path), target)];
    const place = places.find((one) => workspace.files.exists(one));
    return place && isMarkdown(place) && holdsMovedText(workspace, place) ? [place] : [];
  });
}

function holdsMovedText({ folders, memoryFolder }: DraftWorkspace, path: string): boolean {
  if (dirname(path) === memoryFolder) return basename(path).startsWith(INDEX_PREFIX);
  const shared = folders ? [folders.context, join(folders.base, 'context')] : [];
  return [join(memoryFolder, 'context'), ...shared].some((folder) => isInside(folder, path));
}

const leadsToMovedText = (workspace: DraftWorkspace, match: Match): boolean => movedTo(workspace, match).length > 0;

/**
 * Looks in MEMORY.md, then in the files that compression moved text to, then in topic files. A pointer comes last,
 * because it only quotes what is behind it.
 */
function onlyMatch(workspace: DraftWorkspace, words: string, topics: readonly Topic[]): Match {
  const wanted = comparable(words);
  const paths = new Set([workspace.memoryPath]);
  const entries: Match[] = [];
  for (const path of paths) {
    for (const entry of entriesOf(workspace, path)) {
      entries.push(entry);
      for (const place of movedTo(workspace, entry)) paths.add(place);
    }
  }
  const matching = (some: readonly Match[]): Match[] => some.filter(({ text }) => comparable(text).includes(wanted));
  const found = matching(entries);
  const plain = found.filter((match) => !leadsToMovedText(workspace, match));
  const isExact = ({ text }: Match): boolean => comparable(text) === wanted;
  const own = plain.filter(({ path }) => path === workspace.memoryPath);
  const near = own.length > 0 && (own.some(isExact) || !plain.some(isExact)) ? own : plain;
  const inTopics = near.length > 0 ? [] : matching(topics.flatMap(({ path }) => entriesOf(workspace, path)));
  const all = [near, inTopics, found].find(({ length }) => length > 0) ?? [];
  const only = all.findLast(isExact) ?? (all.length === 1 ? all[0] : undefined);
  if (only) return only;
  if (all.length === 0)
    throw new WsError('not-found', `No entry or topic in memory has "${words}"`, 'See "claude-ws memory show".');
  throw refusal(
    `"${words}" is in ${all.length} entries`,
    `Give more words of one: ${listSome(all.map(quoted), 5, '; ')}.`,
  );
}

/** Words of an index line take the whole topic only if they are its title, or it says nothing else. */
function forgetInTopic(workspace: DraftWorkspace, topic: Topic, line: Match, wanted: string): Outcome {
  const blocks = readDocument(workspace.files, topic.path)?.blocks ?? [];
  const entries = entriesOf(workspace, topic.path).filter(({ text }) => !EXPLANATION.test(text));
  const matches = entries.filter(({ text }) => comparable(text).includes(wanted));
  const isOneFact = entries.length <= 1 && blocks.every(({ kind }) => ['heading', 'paragraph', 'item'].includes(kind));
  const isNamed = [line.pointers[0]?.label ?? '', line.text].map(comparable).includes(wanted);
  if (isNamed || (isOneFact && matches.length === entries.length)) return forgetTopic(workspace, topic);
  const [only, other] = matches;
  if (!only || other) {
    const hint = `Give some words of one entry in it, or delete all of it with: claude-ws memory forget ${shellWord(topic.file)}`;
    throw refusal(`those words are in the index line of ${topic.file}, which holds more than that`, hint);
  }
  const notes = [`The line for ${topic.file} in ${basename(line.path)} still has those words.`];
  return { ...removeEntry(workspace, topic.path, only), notes };
}

export function removeEntry(workspace: DraftWorkspace, path: string, entry: Entry): Outcome {
  const lines = removeBlock(readDocument(workspace.files, path)?.lines ?? [], entry);
  writeLines(workspace, path, lines);
  return { description: `Removed ${quoted(entry)} from ${basename(path)}` };
}

/** Compression may have moved the topic's line to another part of the index. */
function forgetTopic(workspace: DraftWorkspace, { path, file }: Topic): Outcome {
  workspace.files.remove(path);
  const parts = listTopics(workspace).flatMap((topic) => (holdsMovedText(workspace, topic.path) ? topic.path : []));
  const leadsToIt = ({ target }: Pointer): boolean => placesOf(workspace, target)[0] === path;
  for (const index of [workspace.memoryPath, ...parts]) {
    const document = readDocument(workspace.files, index);
    if (document) writeLines(workspace, index, removePointers(document, leadsToIt));
  }
  return { description: `Deleted ${file}, and its line in MEMORY.md` };
}

function writeLines(workspace: DraftWorkspace, path: string, lines: readonly string[]): void {
  if (path === workspace.memoryPath) writeMemory(workspace, lines);
  else workspace.files.write(path, joinLines(lines));
  updateCopies(workspace);
}
