import { listContext } from '../../../core/workspace/list-notes.ts';
import type { Edit } from '../../../core/workspace/workspace.ts';
import { allLints } from '../../../features/housekeeping/rules/lint-rules.ts';
import { compressMemory, compressMemoryEarly } from '../../../features/memory/compression/compress.ts';
import { expandMemory } from '../../../features/memory/compression/expand.ts';
import { forgetMemory } from '../../../features/memory/forget.ts';
import { chosenIndex, type IndexChoice } from '../../../features/memory/other-indexes.ts';
import { addMemory, addTopic, correctMemory, type NewTopic } from '../../../features/memory/remember.ts';
import { findMemoryPart, viewMemory } from '../../../features/memory/show-memory.ts';
import { prepareSync, type SyncOptions } from '../../../features/memory/team-sync.ts';
import { TOPIC_TYPES } from '../../../features/memory/topics.ts';
import { requireMemory } from '../../../features/memory/write-memory.ts';
import { relinkMemory } from '../../../features/moved-memory/relink.ts';
import { WsError } from '../../../platform/errors.ts';
import { oneLine } from '../../../platform/text/printable.ts';
import { editInPlace } from '../../editor.ts';
import { printMessage } from '../../output.ts';
import type { CommandGroup } from '../command.ts';
import type { Invocation } from '../invocation.ts';
import { textOrInput } from '../piped-text.ts';
import { table } from '../table.ts';
import { memorySuggestCommand } from './memory-suggest.ts';
import { memoryVersionCommands } from './memory-versions.ts';

const INDEX_OPTIONS = [
  { flags: '--agent <name>', help: "A subagent's memory" },
  { flags: '--team', help: "The team's memory" },
];

async function applyTo(invocation: Invocation, choice: IndexChoice, edit: Edit): Promise<void> {
  await invocation.apply(edit, chosenIndex(invocation.workspace, choice));
}

export const memoryCommands: CommandGroup = {
  name: 'memory',
  summary: 'Show, add to and tidy MEMORY.md and its topic files',
  commands: [
    {
      usage: 'memory show [name...]',
      summary: "Print MEMORY.md with its topics and the team's index, or one section or topic",
      example: 'memory show corrections',
      options: INDEX_OPTIONS,
      isDefault: true,
      run: (invocation, [name], choice: IndexChoice) => show(invocation, name, choice),
    },
    {
      usage: 'memory add [text...]',
      summary: 'Put an entry first in its section; with --type, write a topic file and its index line',
      example: 'memory add "Amounts are whole cents" --section Database',
      options: [
        { flags: '--section <title>', help: 'Where it goes; "Notes" by default' },
        { flags: '--type <type>', help: "The topic file's type", choices: TOPIC_TYPES },
        { flags: '--title <title>', help: "With --type: its title and file name; the text's start by default" },
        { flags: '--description <text>', help: 'With --type: the hint in its index line' },
        ...INDEX_OPTIONS,
      ],
      async run(invocation, [words], { type, ...options }: Partial<NewTopic> & IndexChoice) {
        if (!type && (options.title ?? options.description)) {
          throw new WsError('usage', '--title and --description are for a topic file', 'Add --type.');
        }
        const text = await textOrInput(invocation, words, 'as an argument');
        await applyTo(
          invocation,
          options,
          type ? addTopic({ ...options, type, text }) : addMemory(text, options.section),
        );
      },
    },
    {
      usage: 'memory correct <text...>',
      summary: 'Record a correction under "## Corrections"',
      example: 'memory correct "Use pnpm, not npm"',
      options: INDEX_OPTIONS,
      run: (invocation, [text = ''], choice: IndexChoice) => applyTo(invocation, choice, correctMemory(text)),
    },
    ...memoryVersionCommands,
    memorySuggestCommand,
    {
      usage: 'memory forget <words...>',
      summary: 'Remove the one entry with these words, or a topic file and its index line',
      example: 'memory forget "whole cents"',
      options: INDEX_OPTIONS,
      run: (invocation, [words = ''], choice: IndexChoice) => applyTo(invocation, choice, forgetMemory(words)),
    },
    {
      usage: 'memory edit [name...]',
      summary: 'Open MEMORY.md, a section or a topic in $VISUAL or $EDITOR; the edit can be undone',
      example: 'memory edit',
      options: INDEX_OPTIONS,
      run: (invocation, [name], choice: IndexChoice) => edit(invocation, name, choice),
    },
    {
      usage: 'memory compress',
      summary: 'Move what matters least to context files, if compression is due',
      example: 'memory compress --dry-run',
      options: [
        { flags: '--early', help: 'Act from 160 lines or 20,000 characters, where Claude Code asks for a rewrite' },
        ...INDEX_OPTIONS,
      ],
      run: (invocation, _, { early, ...choice }: IndexChoice & { early?: boolean }) =>
        applyTo(invocation, choice, early ? compressMemoryEarly : compressMemory),
    },
    {
      usage: 'memory expand <topic...>',
      summary: 'Bring a section back from its context file',
      example: 'memory expand architecture',
      suggest: (workspace) => listContext(workspace).map(({ file }) => file),
      options: INDEX_OPTIONS,
      run: (invocation, [topic = ''], choice: IndexChoice) => applyTo(invocation, choice, expandMemory(topic)),
    },
    {
      usage: 'memory lint',
      summary: 'Find unindexed topics, dead links, overlong or repeated entries, bad types, lost files and secrets',
      example: 'memory lint --check',
      options: [{ flags: '--check', help: 'Exit with 1 if there is any' }, ...INDEX_OPTIONS],
      async run(invocation, _, { check, ...choice }: IndexChoice & { check?: boolean }) {
        const workspace = chosenIndex(invocation.workspace, choice);
        const findings = await allLints(workspace);
        const lines = findings.map(({ rule, message }) => oneLine(`${rule}: ${message}`));
        invocation.show({ version: 1, findings }, () => lines.join('\n') || 'Memory is in order.');
        if (check && findings.length + workspace.problems.all().length > 0) process.exitCode = 1;
      },
    },
    {
      usage: 'memory relink [old-path]',
      summary: 'Merge the memory that a move or rename left under the old name',
      example: 'memory relink ~/old-shop',
      run: (invocation, [path]) => applyTo(invocation, {}, relinkMemory(path)),
    },
    {
      usage: 'memory sync [remote]',
      summary: 'Share team/ in the memory folder through a git remote',
      example: 'memory sync --remote git@example.com:acme/shop.git',
      options: [
        { flags: '--remote <url>', help: 'Any git remote; it is remembered' },
        { flags: '--branch <name>', help: 'Its branch; "team-memory" by default' },
      ],
      async run(invocation, [remote], options: SyncOptions) {
        const { workspace, flags } = invocation;
        await invocation.apply(await prepareSync(workspace, { remote, ...options, dryRun: flags.dryRun }));
      },
    },
  ],
};

function show(invocation: Invocation, name: string | undefined, choice: IndexChoice): void {
  const workspace = chosenIndex(invocation.workspace, choice);
  if (name !== undefined) {
    const part = findMemoryPart(workspace, name);
    invocation.show({ version: 1, ...part }, () => part.text.trimEnd());
    return;
  }
  const memory = viewMemory(workspace);
  const describe = ({ text, topics }: Pick<typeof memory, 'text' | 'topics'>): string[] => [
    text.trimEnd(),
    ...(topics.length > 0
      ? [
          `── Topic files ──\n${table(topics.map((topic) => [topic.file ?? '', topic.type ?? '', topic.description ?? '']))}`,
        ]
      : []),
  ];
  const team = memory.team ? ['── team/MEMORY.md ──', ...describe(memory.team)] : [];
  invocation.show({ version: 1, ...memory }, () => [...describe(memory), ...team].filter(Boolean).join('\n\n'));
  const loss = memory.linesNotLoaded > 0 ? `; Claude does not load the last ${memory.linesNotLoaded}` : '';
  if (!invocation.flags.json) printMessage(`\n${memory.lines}/200 lines${loss}`);
}

async function edit(invocation: Invocation, name: string | undefined, choice: IndexChoice): Promise<void> {
  const workspace = chosenIndex(invocation.workspace, choice);
  const { env } = workspace.host;
  if (invocation.flags.dryRun)
    throw new WsError('usage', 'An editor has no dry run', '"claude-ws undo" takes the edit back.');
  if (!process.stdin.isTTY && !env.VISUAL && !env.EDITOR) {
    throw new WsError(
      'refused',
      'There is no terminal for an editor',
      'Use "memory add" and "memory forget", or set $EDITOR.',
    );
  }
  if (name === undefined) requireMemory(workspace);
  const { path, line } =
    name === undefined ? { path: workspace.memoryPath, line: undefined } : findMemoryPart(workspace, name);
  const outcome = await editInPlace(workspace, path, line);
  invocation.show(outcome, () => outcome.description);
}
