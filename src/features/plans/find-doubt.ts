import { basename } from 'node:path';
import { type Files, listDeep, type Parser } from '../../platform/files/files.ts';
import { isMarkdown, relativePosix } from '../../platform/files/paths.ts';
import { matchCheckbox } from '../../platform/markdown/checkboxes.ts';
import { hasConflictMarkers } from '../../platform/markdown/conflict-markers.ts';
import { parseMarkdown } from '../../platform/markdown/document.ts';
import { shorten } from '../../platform/text/phrases.ts';
import { maskSecrets } from '../../platform/text/secrets.ts';
import { findDoubtfulLine } from './doubtful-line.ts';
import type { PlanEntry } from './list-plans.ts';
import { saysOpen } from './open-signs.ts';

const PROSE = /\.(md|markdown|mdx|txt|rst|org|adoc)$|^[^.]+$/i;
const NOT_TEXT = /\.(png|jpe?g|gif|webp|svg|pdf|zip|gz|mp4|mov)$/i;
const MAX_DEPTH = 10;

/** Gives the line's number and text, or nothing. */
function lineParser(name: string, find: (text: string) => number | undefined): Parser<string> {
  return {
    name,
    parse({ text }) {
      const lines = text.split('\n');
      const at = hasConflictMarkers(text) ? lines.findIndex(hasConflictMarkers) : (find(text) ?? -1);
      return at < 0
        ? ''
        : `line ${at + 1} might be an open step: "${shorten(maskSecrets(lines[at]?.trim() ?? ''), 80)}"`;
    },
  };
}

// Steps are counted with nested fences as their author meant them. Markdown's own reading here covers a wrong guess.
const proseParser = lineParser('doubt', (text) => findDoubtfulLine(parseMarkdown(text)));

const dataParser = lineParser('doubt-in-data', (text) =>
  text
    .split('\n')
    .findIndex(
      (line) =>
        saysOpen(line.replaceAll('"', ''), false) ||
        /\b(done|completed?|passes)"?: *false/.test(line) ||
        (/\[ \]/.test(line) && matchCheckbox(line) !== undefined),
    ),
);

/** Why a plan whose boxes are all checked may not be finished. Every file of a folder plan is read. */
export function findDoubt(files: Files, { path, file }: PlanEntry): string | undefined {
  for (const part of isMarkdown(file) ? [path] : listDeep(files, path, MAX_DEPTH)) {
    if (NOT_TEXT.test(part)) continue;
    const name = relativePosix(path, part);
    try {
      const doubt = files.parse(PROSE.test(basename(part)) ? proseParser : dataParser, part)?.value;
      if (doubt) return part === path ? doubt : `in ${name} ${doubt}`;
    } catch {
      return `${name || 'it'} cannot be read`;
    }
  }
  return undefined;
}
