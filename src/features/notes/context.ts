import { listContext, type Note, noteTitle } from '../../core/workspace/list-notes.ts';
import { pickByName } from '../../core/workspace/pick-by-name.ts';
import { type DraftWorkspace, displayPath, type Edit, type Outcome } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { inertLine } from '../../platform/markdown/escape.ts';
import { readDocument } from '../../platform/markdown/read-document.ts';
import { shorten } from '../../platform/text/phrases.ts';
import { findSecret } from '../../platform/text/secrets.ts';
import { requireSlug } from '../../platform/text/slug.ts';
import { addEntry } from '../memory/add-entry.ts';
import { updateCopies } from '../memory/context-copies.ts';
import { contextPath, placesOf, pointerSentence } from '../memory/pointers.ts';
import { unreachedFromMemory } from '../memory/references.ts';
import { removePointers } from '../memory/remove-pointers.ts';
import { memoryOrNew, writeMemory } from '../memory/write-memory.ts';
import { noteText } from './note-text.ts';

const SECTION = 'Context Files';

export function referenceContext(workspace: DraftWorkspace, note: Note): void {
  const title = noteTitle(workspace, note)?.replace(/\.md\b|[`<[\]]/gi, '');
  const lead = title && !findSecret(title) ? `${inertLine(shorten(title, 60, '...')).replace(/[.:]$/, '')}: ` : '';
  if (/[`\p{Cc}]/u.test(note.file)) {
    throw new WsError('refused', `The name of ${note.path} cannot be written into MEMORY.md`, 'Rename the file.');
  }
  const entry = `- ${lead}${pointerSentence({ name: note.file, isPrivate: note.isPrivate })}`;
  writeMemory(workspace, addEntry(memoryOrNew(workspace), SECTION, [entry]));
}

export function addContext(topic: string, text: string): Edit<Outcome & { readonly path: string }> {
  return (workspace) => {
    const { files, folders, settings } = workspace;
    const file = `${requireSlug(topic.replace(/\.md$/i, ''))}.md`;
    const secret = findSecret(text);
    const isPrivate = secret !== undefined || settings['memory.privateContext'] || !folders;
    const known = listContext(workspace).find(
      (note) => note.file.toLowerCase() === file && (note.isPrivate || !secret),
    );
    const note = known ?? { file, isPrivate, path: contextPath(workspace, { name: file, isPrivate }) };
    files.write(note.path, noteText(files.read(note.path)?.text, topic, text));
    updateCopies(workspace);
    const others = listContext(workspace).map(({ path }) => path);
    if (!known || unreachedFromMemory(workspace, [note.path], others).length > 0) referenceContext(workspace, note);
    return {
      description: `${known ? 'Added to' : 'Added'} ${displayPath(workspace, note.path)}`,
      notes: secret ? [`It is kept out of the repository because it seems to hold a secret (${secret}).`] : [],
      path: note.path,
    };
  };
}

/** Deletes a context file along with what points at it in MEMORY.md. `name` may be its path. */
export function removeContext(name: string): Edit {
  return (workspace) => {
    const { files, memoryPath } = workspace;
    const notes = listContext(workspace);
    const note = notes.find(({ path }) => path === name) ?? pickByName(notes, ({ file }) => file, name, 'context file');
    files.remove(note.path);
    updateCopies(workspace);
    const memory = readDocument(files, memoryPath);
    const ledToIt = (places: string[]): boolean =>
      places.includes(note.path) && !places.some((place) => files.exists(place));
    if (memory)
      writeMemory(
        workspace,
        removePointers(memory, ({ target }) => ledToIt(placesOf(workspace, target))),
      );
    return { description: `Deleted context file ${note.file}` };
  };
}
