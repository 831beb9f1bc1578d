import fc from 'fast-check';
import { expect, test } from 'vitest';
import { widthOf } from '../../../src/frontends/text-width.ts';
import { markdownLines } from '../../../src/frontends/tui/text/lines.ts';
import { pageOf } from '../../../src/frontends/tui/text/wrap.ts';

const draw = (text, columns = 40) => pageOf(markdownLines(text), columns, 1000).lines;
const rows = (text, columns?) => draw(text, columns).map((row) => row.text.trimEnd());
const TABLE = '| Tool | Use |\n|---|---|\n| `rg` | Search the whole tree |\n| 出力 | a \\| b |\n';

test('headings, boxes and quotes lose their marks, and code keeps them', () => {
  const text =
    '## Steps\n- [x] **Done**\n  * [ ] Open\n> Said\n````md\n# Kept\n```\n- [ ] *kept*\n````\nsnake_case_name\n';
  expect(rows(text)).toEqual([
    ...['Steps', '✓ Done', '  □ Open', '│ Said'],
    ...['│ # Kept', '│ ```', '│ - [ ] *kept*', 'snake_case_name'],
  ]);
  expect(draw(text)[0].style).toMatchObject({ bold: true });
});

test('a style stays on its words when the line wraps', () => {
  const styled = draw('- Run `npm run build` and see [the docs](a.md)', 14).map(({ text, spans = [] }) =>
    spans.map(({ from, to }) => text.slice(from, to)).join(''),
  );
  expect(styled).toEqual(['npm run', 'build', 'the docs', '(a.md)']);
});

test('a table is aligned, wraps its wide column, and becomes a list where it cannot fit', () => {
  expect(rows(TABLE, 22)).toEqual([
    'Tool │ Use',
    '─────┼────────────────',
    'rg   │ Search the',
    '     │ whole tree',
    '出力 │ a | b',
  ]);
  expect(rows(TABLE, 17).slice(0, 3)).toEqual(['- Tool: rg', '  Use: Search the', '  whole tree']);
});

test('a table whose bars alone are wider than the screen becomes a list', () => {
  const row = (cell) => `|${Array.from({ length: 12 }, (_, at) => cell(at)).join('|')}|\n`;
  const table = row((at) => `M${at + 1}`) + row(() => '-') + row((at) => at * 10);
  for (const columns of [30, 33]) expect(rows(table, columns).slice(0, 2)).toEqual(['- M1: 0', '  M2: 10']);
});

test('any text gives rows that fit and hold no control code', () => {
  const pieces = fc.constantFrom(
    ...'| ` ``` * # [x] - > \\ 出 word \u001b[2J \t <!-- |---| [a](b)'.split(' '),
    ' ',
    '\n',
  );
  fc.assert(
    fc.property(fc.array(pieces, { maxLength: 60, size: 'max' }), fc.integer({ min: 8, max: 50 }), (parts, columns) =>
      draw(parts.join(''), columns).every(({ text }) => widthOf(text) <= columns && !/\p{Cc}/u.test(text)),
    ),
    { seed: 1, numRuns: 5000 },
  );
});
