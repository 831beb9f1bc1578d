import { dirname, extname, join, resolve } from 'node:path';
import type { MarkdownDocument } from '../../markdown/document.ts';
import { anyContains } from '../../markdown/lines.ts';

export type Import = {
  /** As written, without the `@`. */
  readonly target: string;
  /** The line number, counted from 1. */
  readonly line: number;
  /** Nothing else is on its line but a bullet. */
  readonly isAlone: boolean;
  /** It stands in code or a comment, so nobody meant it as an import. */
  readonly isQuoted?: boolean;
};

export const MAX_IMPORT_HOPS = 4;

const IMPORT = /(?<=^|\s)@((?:[^\s\\]|\\ ){1,1000})/g;
const CODE_OR_TAG = /(?<!`)(`+)(?!`)[\s\S]{1,2000}?(?<!`)\1(?!`)|<\/?[a-z][^<>\n]{0,500}>/gi;
const EMPHASIS = /(\*{1,3}|(?<!\w)_{1,3})(?=\S)(.{1,500}?)(?<=\S)\1(?!(?<=_)\w)/g;
const LINK = /(!?)\[([^[\]\n]*)\]\([^()\n]*\)/g;
/** The endings that the client was seen to import. It passes over others, such as `.mdc`, `.mdx` and `.prisma`. */
const TEXT_ENDINGS = `md txt text rst adoc asciidoc org tex latex json yaml yml toml xml csv html htm css scss sass less
  js ts tsx jsx mjs cjs mts cts py pyi pyw rb erb rake go rs java kt kts scala gradle c cpp cc cxx h hpp hxx cs swift
  sh bash zsh fish ps1 bat cmd env ini cfg conf config properties sql graphql gql proto vue svelte astro ejs hbs pug
  jade php pl pm lua r dart ex exs erl hrl clj cljs cljc edn hs lhs elm ml mli f f90 f95 for cmake make makefile sbt
  lock log diff patch`;

/** Every `@word` that Claude Code tries to open. Most are no file, and it passes over those in silence. */
export function findImports({ blocks, lines, literals }: MarkdownDocument): Import[] {
  return blocks.flatMap(({ kind, start, end }) => {
    const own = lines.slice(start, end);
    if (kind === 'code' || kind === 'definition' || !own.some((line) => line.includes('@'))) return [];
    // Of an HTML block, only what stands beside a comment is searched.
    if (kind === 'html' && !/^\s*<!--[\s\S]*-->/.test(own.join('\n'))) return [];
    const source = own.map((line, offset) => (kind !== 'html' && anyContains(literals, start + offset) ? '' : line));
    const plain = withoutMarkup(source.join('\n')).split('\n');
    return source.flatMap((line, offset) => {
      const inText = importsIn(plain[offset] ?? '', start + offset + 1);
      // The client searches a list item's source too, and so finds an `@word` within its code spans and comments.
      const inSource = kind === 'item' ? importsIn(line, start + offset + 1) : [];
      const known = new Set(inText.map(({ target }) => target));
      const quoted = inSource.filter(({ target }) => !known.has(target));
      return [...inText, ...quoted.map((one) => ({ ...one, isQuoted: true }))];
    });
  });
}

/** Markup ends a run of text as a space does, so `**@notes.md**` is an import. Lines keep their numbers. */
function withoutMarkup(source: string): string {
  return source
    .replace(/<!--[\s\S]*?-->|<!--[\s\S]*/g, (found) => (found.endsWith('-->') ? blanked(found) : found))
    .replace(CODE_OR_TAG, (found) => ` = ${blanked(found)}`)
    .replace(/^(?: *>)+/gm, ' ')
    .replace(LINK, (_, isPicture: string, label: string) => (isPicture ? ' ' : ` ${label} `))
    .replace(EMPHASIS, ' $2 ');
}

function blanked(text: string): string {
  return text.replace(/[^\n]+/g, ' ');
}

function importsIn(text: string, line: number): Import[] {
  const content = text.replace(/^\s*(?:[-*+]|\d+\.)\s/, '').trim();
  return [...text.matchAll(IMPORT)].flatMap(([whole, written = '']) => {
    const target = written
      .replace(/#.*/, '')
      .replace(/[.,:;!?)\]}]+$/, '')
      .replaceAll('\\ ', ' ');
    const isPath = /^(?:[\w.-]|~\/|\/.)/.test(target) && !target.includes('\0');
    return isPath ? [{ target, line, isAlone: content === whole }] : [];
  });
}

export function importedPath(target: string, importer: string, home: string): string {
  return target.startsWith('~/') ? join(home, target.slice(2)) : resolve(dirname(importer), target);
}

export function isImportable(path: string): boolean {
  const ending = extname(path).slice(1).toLowerCase();
  return ending === '' || TEXT_ENDINGS.split(/\s+/).includes(ending);
}
