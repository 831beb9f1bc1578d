import { posix } from 'node:path';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { readNotesAndSpecs } from './documents.ts';
import { isAbout } from './file-cautions.ts';
import { searchTextOf, weightOf } from './ranking.ts';
import { isCaution, type KnowledgeRecord } from './record.ts';

/** Many folders have a file of such a name, and a plain word may be no file at all. */
const UNCLEAR_NAME = /^((index|__init__|mod|page|route|layout)\.\w+|README\.md|[a-z-]+)$/;

/** Whether a text names the file by its path or an end of it. `lib/cart.js` and `cart.json` are not `src/cart.js`. */
function names(text: string, path: string, root: string): boolean {
  const name = posix.basename(path);
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + name.length)) {
    const [before, after] = [text.slice(Math.max(0, at - 300), at), text.slice(at + name.length, at + name.length + 2)];
    if (/^(\w|[.-]\w)/.test(after)) continue;
    const start = before.split(/[\s`'"<>,;=*|“‘]|\]\(|(?<![\\/])[([]|[^ -\u024f]/).at(-1) ?? '';
    const cited = `${start}${name}`.replaceAll('\\', '/').replace(/^(\.\.?\/|@\/?)+/, '');
    const isClear = cited !== name || !UNCLEAR_NAME.test(name) || (name === path && name.includes('.'));
    if (isClear && `/${root.replaceAll('\\', '/')}/${path}`.endsWith(`/${cited}`)) return true;
  }
  return false;
}

/** Tells whether a record is filed under the file or a folder above it, or whether it or its note names the file. */
export function concernsFile(workspace: Workspace, path: string): (record: KnowledgeRecord) => boolean {
  const { root } = workspace;
  const sections = new Set(
    readNotesAndSpecs(workspace).notes.flatMap(({ lines, head, loose, sections: all }) => {
      const naming = all.filter(({ content }) => names(content, path, root));
      if (naming.length > 0) return naming;
      return [...head, ...loose].some((line) => names(lines[line] ?? '', path, root)) ? all : [];
    }),
  );
  return (record) => {
    if (record.kind === 'section') return sections.has(record);
    // A record that is filed under a namesake means that one.
    const isNamesake = record.files.some((other) => posix.basename(other) === posix.basename(path));
    return isAbout(record, path) || (!isNamesake && names(searchTextOf(record), path, root));
  };
}

/** Warnings and failures first, then what was filed under the file, then what names it, and then each note once. */
export function listForFile(
  workspace: Workspace,
  path: string,
  records: readonly KnowledgeRecord[],
  passes: (record: KnowledgeRecord) => boolean,
): KnowledgeRecord[] {
  const { notes, specs } = readNotesAndSpecs(workspace);
  const urgency = (record: KnowledgeRecord): number =>
    Number(isCaution(record)) * 100 + Number(isAbout(record, path)) * 10 + weightOf(record, workspace.now.getTime());
  return [
    ...records.toSorted((left, right) => urgency(right) - urgency(left)),
    ...notes.flatMap(({ sections }) => sections.find(passes) ?? []),
    ...specs.filter((spec) => spec.kind !== 'rule' && passes(spec)),
  ];
}
