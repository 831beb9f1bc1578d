import { dirname, extname, join, resolve } from 'node:path';
import type { MarkdownDocument } from '../../markdown/document.ts';
import { anyContains } from '../../markdown/lines.ts';

export type Import = {
  /** As written, without the `@`. */
  readonly target: string;
  /** From 1. */
  readonly line: number;
  /** Nothing else is on its line but a bullet. */
  readonly isAlone: boolean;
};

export const MAX_IMPORT_HOPS = 4;

const IMPORT = /(?<=^|\s)@((?:[^\s\\]|\\ )+)/g;
const CODE_OR_COMMENT = /(?<!`)(`+)(?!`)[\s\S]{1,2000}?(?<!`)\1(?!`)|<!--[\s\S]{0,2000}?-->|<\/?[a-z][^<>\n]*>/gi;
const EMPHASIS = /(\*{1,3}|~~|(?<!\w)_{1,3})(?=\S)(.{1,500}?)(?<=\S)\1(?!(?<=_)\w)/g;
const LINK = /\[([^[\]\n]*)\]\([^()\n]*\)/g;
const BINARY = /^\.(png|jpe?g|gif|webp|bmp|ico|svg|pdf|zip|gz|tar|mp[34]|mov|woff2?|ttf|docx?|xlsx?|pptx?)$/i;

/** Every `@word` that Claude Code tries to open. Most are no file, and it passes over those in silence. */
export function findImports({ blocks, lines, literals }: MarkdownDocument): Import[] {
  return blocks.flatMap(({ kind, start, end }) => {
    if (kind === 'code' || kind === 'table' || kind === 'definition') return [];
    const own = lines.slice(start, end);
    if (!own.some((line) => line.includes('@'))) return [];
    // Of an HTML block, only what stands beside a comment is searched.
    if (kind === 'html' && !/^\s*<!--[\s\S]*-->/.test(own.join('\n'))) return [];
    const source = own.map((line, offset) => (kind !== 'html' && anyContains(literals, start + offset) ? '' : line));
    return withoutMarkup(source.join('\n'))
      .split('\n')
      .flatMap((text, offset) => importsIn(text, start + offset + 1));
  });
}

/** Markup ends a run of text as a space does, so `**@notes.md**` is an import. Lines keep their numbers. */
function withoutMarkup(source: string): string {
  return source
    .replace(/<!--[\s\S]*?-->|<!--[\s\S]*/g, (found) => (found.endsWith('-->') ? blanked(found) : found))
    .replace(CODE_OR_COMMENT, (found) => ` \u00b7 ${blanked(found)}`)
    .replace(/^\s*?(?: *>)+/gm, blanked)
    .replace(LINK, ' $1 ')
    .replace(EMPHASIS, ' $2 ');
}

function blanked(text: string): string {
  return text.replace(/[^\n]+/g, ' ');
}

function importsIn(text: string, line: number): Import[] {
  return [...text.matchAll(IMPORT)].flatMap(([whole, written = '']) => {
    const target = written.replace(/#.*/, '').replace(/[.,]$/, '').replaceAll('\\ ', ' ');
    const isAlone = text.replace(/^\s*(?:[-*+]|\d+\.)\s/, '').trim() === whole;
    return /^(?:[\w.-]|~\/|\/.)/.test(target) && !target.includes('\0') ? [{ target, line, isAlone }] : [];
  });
}

export function importedPath(target: string, importer: string, home: string): string {
  return target.startsWith('~/') ? join(home, target.slice(2)) : resolve(dirname(importer), target);
}

export function isImportable(path: string): boolean {
  return !BINARY.test(extname(path));
}
