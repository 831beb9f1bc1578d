import { type DraftWorkspace, displayPath, type Workspace } from '../../core/workspace/workspace.ts';
import { measureMemory } from '../../platform/claude/memory-load.ts';
import { WsError } from '../../platform/errors.ts';
import { type MarkdownDocument, parseMarkdown } from '../../platform/markdown/document.ts';
import { joinLines } from '../../platform/markdown/lines.ts';
import { readDocument } from '../../platform/markdown/read-document.ts';
import { withFooterCount } from './footer.ts';

const NEW_MEMORY = '# Project Memory\n\nLines: 3/200\n';

export function requireMemory(workspace: Workspace): MarkdownDocument {
  const document = readDocument(workspace.files, workspace.memoryPath);
  if (document) return document;
  const message = `There is no MEMORY.md at ${displayPath(workspace, workspace.memoryPath)}`;
  throw new WsError('not-found', message, 'Run "claude-ws init" to make one.');
}

export function memoryOrNew(workspace: Workspace): MarkdownDocument {
  return readDocument(workspace.files, workspace.memoryPath) ?? parseMarkdown(NEW_MEMORY);
}

/** Every edit of MEMORY.md ends here, so that its footer stays true. */
export function writeMemory({ files, memoryPath }: DraftWorkspace, lines: readonly string[]): void {
  const text = joinLines(lines);
  const document = parseMarkdown(text);
  files.write(memoryPath, withFooterCount(document, measureMemory(text, document).lines));
}
