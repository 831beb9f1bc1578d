import fc from 'fast-check';
import { expect, test } from 'vitest';
import { setJsonValue } from '../../src/platform/json-edit.ts';
import { findCheckboxes } from '../../src/platform/markdown/checkboxes.ts';
import { parseMarkdown } from '../../src/platform/markdown/document.ts';
import { inertLine, inertLines } from '../../src/platform/markdown/escape.ts';
import { readFrontmatter } from '../../src/platform/markdown/frontmatter.ts';
import { printable } from '../../src/platform/text/printable.ts';
import { findSecret, maskSecrets } from '../../src/platform/text/secrets.ts';
import { slugify } from '../../src/platform/text/slug.ts';

const markup = fc
  .array(
    fc.constantFrom(
      '#',
      '## ',
      '\n',
      ' ',
      '- ',
      '[x] ',
      '```',
      '~~~',
      '<!--',
      '---',
      '===',
      '> ',
      '1. ',
      'a',
      '\r',
      '\t',
    ),
  )
  .map((parts) => parts.join(''));

test('text from a user cannot forge a heading or a box, or swallow what follows', () => {
  const property = fc.property(markup, (text) => {
    for (const body of [inertLines(text).join('\n'), `- ${inertLine(text)}`]) {
      const document = parseMarkdown(`## A\n${body}\n\n## B\n`);
      expect(document.headings.map(({ title }) => title)).toEqual(['A', 'B']);
      expect(findCheckboxes(document)).toEqual([]);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

test('no control character survives', () => {
  expect(printable('a\u001b[31mb\u001b]0;title\u0007c\u009b\u202e')).toBe('abc\ufffd\ufffd');
});

test.each([
  ['API / `Auth`: notes', 'api-auth-notes'],
  ['設計 メモ', '設計-メモ'],
  ['../../etc', 'etc'],
  ['CON', 'con-notes'],
  ['🚀', ''],
])('the file name for %s', (title, slug) => {
  expect(slugify(title)).toBe(slug);
});

test('frontmatter that is not YAML is read whole', () => {
  const lines = ['---', 'description: Task #5: fix it', 'metadata:', '  type: "user"', '---'];
  expect(readFrontmatter(lines)).toMatchObject({ description: 'Task #5: fix it', 'metadata.type': 'user' });
});

test.each([
  ['key ', `AKIA${'Q7'.repeat(8)}`],
  ['token ', `ghp_${'a1'.repeat(18)}`],
  ['', `sk-ant-${'x1y'.repeat(10)}`],
  ['postgres://app:', 'hunter22', '@db/shop'],
  ['DB_PASSWORD=', 'swordfish'],
  ['Authorization: Bearer ', 'ab12'.repeat(6)],
  ['', '-----BEGIN RSA PRIVATE KEY-----\nMIIE\n-----END RSA PRIVATE KEY-----'],
])('masks a secret after "%s"', (lead, secret, tail = '') => {
  expect(maskSecrets(lead + secret + tail)).toBe(`${lead}[masked]${tail}`);
});

test.each([
  'password: required',
  'token = process.env.TOKEN',
  'PASSWORD=$DB_PASSWORD',
  'the task-runner-configuration-file',
])('takes "%s" for no secret', (text) => expect(findSecret(text)).toBeUndefined());

test.each([
  '{}',
  '{ }\n',
  '{"a":1}',
  '{\n\t"a": [1],\n\t"b": {}\n}\n',
  '{\n    "a"  :  0012.5e1\n\n}'.replace('00', ''),
])('adding a JSON value and removing it gives back %j', (text) => {
  const added = setJsonValue(text, ['x'], { y: [1] });
  expect(JSON.parse(added)).toEqual({ ...JSON.parse(text), x: { y: [1] } });
  expect(setJsonValue(added, ['x'], undefined)).toBe(text);
});
