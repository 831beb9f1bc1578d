import { basename, dirname } from 'node:path';
import type { Edit } from '../../../core/workspace/workspace.ts';
import { WsError } from '../../../platform/errors.ts';
import { replaceCitedPath } from '../../../platform/markdown/cited-paths.ts';
import { updateCopies } from '../context-copies.ts';
import { findEntries } from '../entries.ts';
import { removeEntry } from '../forget.ts';
import { withMemoryIn } from '../other-indexes.ts';
import { indexTopic } from '../remember.ts';
import { removePointers } from '../remove-pointers.ts';
import { listTopics } from '../topics.ts';
import { requireMemory, writeMemory } from '../write-memory.ts';
import type { Lint } from './lint-memory.ts';

export function fixLint({ rule, path, line, subject }: Lint): Edit {
  return (whole) => {
    const workspace = withMemoryIn(whole, dirname(path));
    if (rule === 'unindexed') {
      for (const topic of listTopics(workspace)) if (topic.path === path) indexTopic(workspace, topic);
      return { description: `Named ${subject} in MEMORY.md` };
    }
    const memory = requireMemory(workspace);
    if (rule === 'dead-link') {
      writeMemory(
        workspace,
        removePointers(memory, ({ target }) => target === subject),
      );
      return { description: `Removed the pointer to ${subject} from MEMORY.md` };
    }
    const text = whole.disk.read(path)?.text.split('\n')[(line ?? 0) - 1];
    // One entry can cite several lost files.
    if (text !== undefined && !memory.lines.includes(text)) return { description: `Line ${line} is removed already` };
    const entry = findEntries(memory).find(({ start }) => start + 1 === line);
    // In a batch, an earlier fix may have moved the lines.
    const isSame = entry && text === memory.lines[entry.start];
    if (isSame) return removeEntry(workspace, path, entry);
    throw new WsError('refused', `Line ${line} of MEMORY.md has moved`, 'Look at the findings again.');
  };
}

export function updateCitation(path: string, { from, to }: NonNullable<Lint['move']>): Edit {
  return (workspace) => {
    const { files } = workspace;
    if (/[`\p{Cc}]/u.test(to))
      throw new WsError('refused', `The new name of ${from} cannot be written into a note`, 'Rename the file.');
    files.write(path, replaceCitedPath(files.read(path)?.text ?? '', from, to));
    updateCopies(workspace);
    return { description: `Changed ${from} to ${to} in ${basename(path)}` };
  };
}
