import { basename, join } from 'node:path';
import type { DraftWorkspace, Edit, Outcome } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { stem } from '../../platform/files/paths.ts';
import { joinLines, removeBlock } from '../../platform/markdown/lines.ts';
import { readDocument } from '../../platform/markdown/read-document.ts';
import { listSome, shorten } from '../../platform/text/phrases.ts';
import { maskSecrets } from '../../platform/text/secrets.ts';
import { comparable, type Entry, findEntries } from './entries.ts';
import { findPointers, placesOf } from './pointers.ts';
import { readMemory } from './read-memory.ts';
import { INDEX_ENTRY } from './remember.ts';
import { removePointers } from './remove-pointers.ts';
import { listTopics, type Topic } from './topics.ts';
import { requireMemory, writeMemory } from './write-memory.ts';

type Match = Entry & { readonly path: string };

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

    const match = onlyMatch(workspace, words);
    const memory = requireMemory(workspace);
    const isIndexLine = match.path === workspace.memoryPath && INDEX_ENTRY.test(match.text);
    const [pointer, other] = isIndexLine ? findPointers(memory).filter(({ line }) => line === match.start) : [];
    const pointed =
      pointer && !other && topics.find(({ path }) => path === join(workspace.memoryFolder, pointer.target));
    return pointed ? forgetTopic(workspace, pointed) : removeEntry(workspace, match.path, match);
  };
}

/** Looks in MEMORY.md first, then in its context files, because compression may have moved the entry there. */
function onlyMatch(workspace: DraftWorkspace, words: string): Match {
  const { files, problems, memoryPath } = workspace;
  const wanted = comparable(words);
  const matchesIn = (path: string): Match[] => {
    const document = path === memoryPath ? requireMemory(workspace) : problems.attempt(() => readDocument(files, path));
    return (document ? findEntries(document) : [])
      .filter(({ text }) => comparable(text).includes(wanted))
      .map((entry) => ({ ...entry, path }));
  };
  const moved = (readMemory(workspace)?.value.pointerTargets ?? [])
    .filter((target) => /^(\.claude\/)?context\/[^/]+$/.test(target))
    .flatMap((target) => placesOf(workspace, target).slice(0, 1));
  const own = matchesIn(memoryPath);
  const all = own.length > 0 ? own : moved.flatMap(matchesIn);
  const exact = all.findLast(({ text }) => comparable(text) === wanted);
  const only = exact ?? (all.length === 1 ? all[0] : undefined);
  if (only) return only;
  if (all.length === 0)
    throw new WsError('not-found', `No entry or topic in memory has "${words}"`, 'See "claude-ws memory show".');
  throw new WsError(
    'refused',
    `Nothing was removed: "${words}" is in ${all.length} entries`,
    `Give more words of one: ${listSome(all.map(quoted), 5, '; ')}.`,
  );
}

export function removeEntry(workspace: DraftWorkspace, path: string, entry: Entry): Outcome {
  const lines = removeBlock(readDocument(workspace.files, path)?.lines ?? [], entry);
  if (path === workspace.memoryPath) writeMemory(workspace, lines);
  else workspace.files.write(path, joinLines(lines));
  return { description: `Removed ${quoted(entry)} from ${basename(path)}` };
}

function forgetTopic(workspace: DraftWorkspace, { path, file }: Topic): Outcome {
  workspace.files.remove(path);
  const memory = readDocument(workspace.files, workspace.memoryPath);
  if (memory)
    writeMemory(
      workspace,
      removePointers(memory, ({ target }) => placesOf(workspace, target)[0] === path),
    );
  return { description: `Deleted ${file}, and its line in MEMORY.md` };
}
