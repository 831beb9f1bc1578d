import { basename } from 'node:path';
import type { Parser } from '../../../platform/files/files.ts';
import { findCitedNames, findCitedPaths } from '../../../platform/markdown/cited-paths.ts';

/** A file that a note speaks of as being there. `line` counts from 1, and is the first that does. */
export type Citation = { readonly path: string; readonly line: number; readonly isEntry: boolean };

const MAX_CITATIONS = 200;
const HEADING = /^(#{1,6}) +(.*)/;
const FENCE = /^\s*(```|~~~)/;
const BULLET = /^\s*(?:[-*+]|\d+[.)])\s/;
const KNOWS_IT_IS_GONE = new RegExp(
  [
    String.raw`\b(remov|delet|renam|moved|replac|supersed|dropped|retired|deprecat|obsolete|legacy|merged into|split into)`,
    String.raw`\b(no longer|no more|formerly|former|previously|used to|was|were|old|gone|not exist|git show|git history)\b`,
    // "not `a/b.ts`", once the path is taken out.
    String.raw`\b(no|not|never) \x60\x60`,
    'elimin|borrad|supprim|gelöscht|entfernt|удал|删|刪|移除|废弃|退役|原|旧|削除|廃止|삭제|제거|~~',
  ].join('|'),
  'i',
);
/** A log tells how things were, and is no less true when they change. */
const LOG_HEADING =
  /^\W*\d{4}-\d\d-\d\d|\b(change ?log|history|session \d|session log|completed|removed|deleted|archived?|legacy)\b/i;
const LOG_FILE =
  /(^|\/)_?(archive[ds]?|backups?|old|history|completed|done)\/|(^|[/_.-])(archived?|changelog|history)[\d_.-]*\.md$|[_.-](old|bak)\.md$/i;

export const citationsParser: Parser<Citation[]> = { name: 'citations', parse: ({ text }) => findCitations(text) };

/** Whether a note's name, from the folder of its kind, marks it as a record of the past. */
export function isPutAway(file: string): boolean {
  return LOG_FILE.test(file);
}

/** A file is left out if any line says that it went. */
function findCitations(text: string): Citation[] {
  const cited = new Map<string, Citation>();
  const knownGone = new Set<string>();
  let logLevel: number | undefined;
  let isFenced = false;
  for (const [index, line] of text.split('\n').entries()) {
    if (FENCE.test(line)) isFenced = !isFenced;
    const [, marks, title = ''] = (!isFenced && HEADING.exec(line)) || [];
    if (marks && marks.length <= (logLevel ?? 6)) logLevel = LOG_HEADING.test(title) ? marks.length : undefined;
    const paths = [...findCitedPaths(line), ...findCitedNames(line)].filter((path) => !path.endsWith('/'));
    if (paths.length === 0) continue;
    const isKnown = KNOWS_IT_IS_GONE.test(paths.reduce((words, path) => words.replaceAll(path, ''), line));
    for (const path of paths) {
      if (isKnown) knownGone.add(basename(path));
      else if (logLevel === undefined && !cited.has(path) && cited.size < MAX_CITATIONS)
        cited.set(path, { path, line: index + 1, isEntry: !isFenced && BULLET.test(line) });
    }
  }
  return [...cited.values()].filter(({ path }) => !knownGone.has(basename(path)));
}
