import type { BlockContext, MarkdownParser } from '@lezer/markdown';
import { WsError } from '../errors.ts';

type Parsers = { readonly block: MarkdownParser; readonly inline: MarkdownParser };

export const MAX_DEPTH = 100;

export const tooDeep = (): WsError => new WsError('limit', `its lists or quotes are nested over ${MAX_DEPTH} deep`);

/** Stops the parser early, because its time is cubic in the nesting. A list and its item are two levels. */
function checkDepth({ depth }: BlockContext): false {
  if (depth > 2 * MAX_DEPTH + 2) throw tooDeep();
  return false;
}

let parsers: Parsers | undefined;

// `require` defers the library's set-up, so a run that finds everything in the cache never pays for it.
function load(): Parsers {
  const { parser, Table } = require('@lezer/markdown') as typeof import('@lezer/markdown');
  return {
    block: parser.configure([
      Table,
      {
        parseBlock: [{ name: 'Depth', before: 'LinkReference', parse: checkDepth }],
        parseInline: [{ name: 'Skip', before: 'Escape', parse: (cx) => cx.end }],
      },
    ]),
    inline: parser,
  };
}

/** Skips inline syntax, which takes most of the time. */
export function blockParser(): MarkdownParser {
  parsers ??= load();
  return parsers.block;
}

export function inlineParser(): MarkdownParser {
  parsers ??= load();
  return parsers.inline;
}
