import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LineReader } from '../../src/platform/files/line-reader.ts';
import { Sandbox } from '../support/sandbox.ts';

test('a scan visits every line once with its head, whatever the lengths', () => {
  const box = new Sandbox();
  const length = fc.oneof(fc.nat(60), fc.nat(60), fc.integer({ min: 100_000, max: 300_000 }));
  fc.assert(
    fc.property(fc.array(length, { maxLength: 12 }), (lengths) => {
      const lines = lengths.map((size, at) => `${at}abcdefg`.repeat(size).slice(0, size));
      box.write('lines.txt', lines.join('\n'));
      const seen = [];
      LineReader.use(box.path('lines.txt'), (reader) =>
        reader.scan(8, (head, bytes, start, end) => seen.push([head, bytes.toString('latin1', start, end)])),
      );
      expect(seen).toEqual(lines.filter(Boolean).map((line) => [line.slice(0, 8), line]));
    }),
    { seed: 1, numRuns: 100 },
  );
});
