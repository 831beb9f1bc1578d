import fc from 'fast-check';
import { expect, test } from 'vitest';
import { planEdit } from '../../src/core/history/commit.ts';
import { firstMemory } from '../../src/features/first-run/first-memory.ts';
import { fixSafeFindings } from '../../src/features/housekeeping/housekeep.ts';
import { ownArguments } from '../../src/features/setup/hook-commands.ts';
import { statusBlock } from '../../src/features/status/status-block.ts';
import { resultText } from '../../src/frontends/record-text.ts';
import { mergeEdits } from '../../src/platform/changes/merge.ts';
import { measureMemory } from '../../src/platform/claude/memory-load.ts';
import { WsError } from '../../src/platform/errors.ts';
import { decodeText } from '../../src/platform/files/decode.ts';
import { encodeEdit } from '../../src/platform/files/encode.ts';
import { setJsonValue } from '../../src/platform/json-edit.ts';
import { findCheckboxes } from '../../src/platform/markdown/checkboxes.ts';
import { parseMarkdown } from '../../src/platform/markdown/document.ts';
import { Corpus } from '../../src/platform/search/corpus.ts';
import { termsOf } from '../../src/platform/search/terms.ts';
import { shellWord } from '../../src/platform/text/phrases.ts';
import { toDaem0nExport } from '../../src/protocols/knowledge/daem0n.ts';
import { importBatch } from '../../src/protocols/knowledge/import-records.ts';
import { foldLog } from '../../src/protocols/knowledge/log.ts';
import { batchFrom } from '../../src/protocols/knowledge/read-batch.ts';
import { recall } from '../../src/protocols/knowledge/recall.ts';
import { listRules } from '../../src/protocols/knowledge/rules.ts';
import { readStore } from '../../src/protocols/knowledge/store.ts';
import { Sandbox } from '../support/sandbox.ts';
import { Transcript } from '../support/transcript.ts';

const MARKUP =
  `\n|\n|\n\n|\r\n|\t| |  |# |## |- |- [ ] |- [x] |1. |> |\`\`\`|\`|<!--|-->|---|===|**|[|](|)|]: |a.md|context/a.md|%e0|../|src/a.ts|\\|: |Status: |Complete|In Progress (1/2 steps)|## Steps|## Left Off|## Current Task|## Active Checkpoints|- **a** |Lines: 5/200|Last updated: |2026-13-45|60%|type: |See |### Requirement: |MUST |password=|\u001b[2J|é|語|🚀|__proto__|$&`.split(
    '|',
  );
const KEYS =
  `id v at kind content links tags files origin entry mirror status source context createdAt key category what error date decisions memories rules trigger claude_ws fields hooks command env autoMemoryDirectory mcpServers args name scripts dependencies workspaces checks mode enforced_rules checklist_items hook plans staleDays type message input text todos file_path tool_use_id toolUseResult timestamp __proto__`.split(
    ' ',
  );
const VALUES = [
  1,
  'a',
  'user',
  'assistant',
  'tool_use',
  'tool_result',
  'TodoWrite',
  'Bash',
  'Edit',
  'warning',
  'decision',
  'rule',
  'daem0n',
  '2026-01-01',
];

const text = fc
  .array(fc.oneof({ arbitrary: fc.constantFrom(...MARKUP), weight: 9 }, fc.string({ unit: 'binary', maxLength: 3 })), {
    maxLength: 80,
    size: 'max',
  })
  .map((parts) => parts.join(''));
const { object } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(null, true, -1, '', ...VALUES),
    fc.array(tie('value'), { maxLength: 3 }),
    tie('object'),
  ),
  object: fc.dictionary(fc.constantFrom(...KEYS), tie('value'), { maxKeys: 10 }),
}));
const objects = fc.array(object, { maxLength: 8 });
const holds = (numRuns, ...args) =>
  fc.assert(
    fc.asyncProperty(...args.slice(0, -1), async (...values) => void (await args.at(-1)(...values))),
    { seed: 1, numRuns },
  );

/** A message of ours names a cause in the file. These are what a bug in a parser gives. */
const CRASH =
  /Cannot (read|set) propert|is not (a function|iterable)|Cannot convert|Invalid (time|array|string|count)|call stack|URI malformed|argument must be|\[object Object\]/;

async function readAll(box) {
  const workspace = box.workspace();
  const block = statusBlock(await box.status(), { home: box.home, now: workspace.now });
  const { outcome } = await planEdit(workspace, fixSafeFindings());
  const found = [undefined, 'a'].flatMap((topic) => recall(workspace, { topic }).results.map(resultText));
  listRules(workspace);
  toDaem0nExport(readStore(workspace), box.root, workspace.now);
  expect(
    [block, JSON.stringify(outcome), firstMemory(workspace), ...found, ...workspace.problems.all()].join('\n'),
  ).not.toMatch(CRASH);
  expect(block).not.toContain('\u001b');
}

test('any text in any Markdown file or manifest gives a status, fixes and a search', () => {
  const box = new Sandbox({ git: false });
  const names =
    `memory:MEMORY.md memory:a.md memory:checkpoint-a.md .claude/plans/active/a.md .claude/context/a.md .claude/research/a.md
    .claude/sessions/last-session.md tinyTasks.md openspec/specs/a/spec.md README.md go.mod Gemfile pom.xml requirements.txt Cargo.toml Makefile`.split(
      /\s+/,
    );
  return holds(150, text, (content) => {
    for (const name of names) box.write(name, content);
    return readAll(box);
  });
});

test('any JSON in any settings file, log, import or transcript does too', () => {
  const box = new Sandbox({ git: false });
  const names = '.claude/ws.json .claude/settings.json .claude/gate.json .mcp.json package.json ~/.claude.json'.split(
    ' ',
  );
  return holds(150, objects, async (entries) => {
    for (const name of names) box.write(name, entries[0] ?? {});
    box.write(
      '.goodvibes/memory/decisions.json',
      entries.map((entry) => ({ what: 'a', ...entry })),
    );
    const lines = entries.map((entry) =>
      JSON.stringify({ v: 1, id: 'a', at: '2026', kind: 'warning', content: 'a', ...entry }),
    );
    box.write('.claude/knowledge/records.jsonl', lines.join('\n'));
    const transcript = new Transcript(box).user('Fix the cart');
    for (const entry of entries) {
      transcript.record(entry).user(entry.content ?? [entry], entry);
      for (const tool of ['Bash', 'Edit', 'TodoWrite', 'TaskCreate'])
        transcript.tool(tool, entry, entry.text, true, { toolUseResult: entry });
    }
    await readAll(box);
    await planEdit(
      box.workspace(),
      importBatch(
        batchFrom({ memories: entries.map((entry) => ({ category: 'note', content: 'a', ...entry })), rules: entries }),
      ),
    );
  });
});

test('blocks are in order and cover every line that is not blank, and a box is where it is said to be', () =>
  holds(2000, text, (raw) => {
    const document = parseMarkdown(raw.replaceAll('\r', ''));
    const { lines, blocks, bodyStart } = document;
    const covered = blocks.flatMap(({ start, end }) => Array.from({ length: end - start }, (_, n) => start + n));
    expect(covered).toEqual([...new Set(covered)].sort((a, b) => a - b));
    expect(lines.filter((line, index) => index >= bodyStart && /\w/.test(line) && !covered.includes(index))).toEqual(
      [],
    );
    for (const { start, column, width } of findCheckboxes(document))
      expect(lines[start].slice(column - 1, column + width + 1)).toMatch(/^\[[^\]]{0,4}\]$/);
    expect(measureMemory(raw).size).toBeLessThanOrEqual(raw.length);
  }));

test('any bytes are refused with a cause, or written back as they were', () =>
  holds(
    1000,
    fc.oneof(
      fc.uint8Array(),
      text.map((raw) => Buffer.from(raw)),
      text.map((raw) => Buffer.from(`\ufeff${raw}`, 'utf16le')),
    ),
    (array) => {
      const bytes = Buffer.from(array);
      try {
        const file = decodeText(bytes, 'a.md');
        expect(encodeEdit(file, bytes, file.text, 'a.md')).toEqual(bytes);
      } catch (error) {
        if (!(error instanceof WsError)) throw error;
      }
    },
  ));

test.each(['a\nb\r', 'a\r\nb\r', 'a\r\nb\nc\nd\r\r'])('a carriage return that ends %j survives an edit', (raw) => {
  const file = decodeText(Buffer.from(raw), 'a.md');
  const written = encodeEdit(file, Buffer.from(raw), `new\n${file.text}`, 'a.md');
  expect(written.toString()).toBe(`new${file.form.lineEnd}${raw}`);
});

test.each([null, '', false, 'MEMORY.md'])('a line of the log cannot give its record the source %j', (source) => {
  const line = JSON.stringify({ v: 1, id: 'a', at: '2026-01-01', kind: 'note', content: 'a', source });
  expect(foldLog([line], []).records.get('a')).toMatchObject({ content: 'a', source: undefined });
});

test('the order and repeats of lines do not change what a log says', () =>
  holds(500, objects, (entries) => {
    const lines = entries.map((entry) =>
      JSON.stringify({ kind: 'note', content: 'a', ...entry, v: 1, id: 'a', at: String(entry.at === 1) }),
    );
    const [forward, backward] = [lines, [...lines, ...lines].reverse()].map((all) =>
      JSON.parse(JSON.stringify([...foldLog(all, []).records])),
    );
    expect(backward).toEqual(forward);
  }));

test('a merge with no edit on one side gives the other', () =>
  holds(500, text, text, (base, edited) =>
    expect([mergeEdits(base, edited, base), mergeEdits(base, base, edited)]).toEqual([edited, edited]),
  ));

test('a JSON value that is added and removed leaves the text as it was', () =>
  holds(500, object, object, fc.constantFrom(0, 2, '\t'), (values, value, indent) => {
    const json = JSON.stringify(values, null, indent);
    const added = setJsonValue(json, ['added'], value);
    expect([JSON.stringify(JSON.parse(added).added), setJsonValue(added, ['added'], undefined)]).toEqual([
      JSON.stringify(value),
      json,
    ]);
  }));

test('a text is found by each of its own terms, with and without the index', () =>
  holds(300, text, (content) => {
    const [scanned, indexed] = [new Corpus([content], String), new Corpus([content], String)];
    for (let n = 0; n < 100; n++) indexed.find({ text: `q${n}`, isWord: true });
    for (const term of termsOf(content)) {
      expect(scanned.find(term).documents).toContain(0);
      expect(indexed.find(term)).toEqual(scanned.find(term));
    }
  }));

test('our own hook command is recognised at any path', () =>
  holds(500, text, (path) =>
    expect(ownArguments({ command: `node ${shellWord(`/${path}/claude-ws.cjs`)} hook stop` })).toEqual([
      'hook',
      'stop',
    ]),
  ));
