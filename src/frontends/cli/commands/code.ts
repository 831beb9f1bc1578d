import { writeAll } from '../../../platform/stdio.ts';
import { listSome, plural } from '../../../platform/text/phrases.ts';
import { oneLine } from '../../../platform/text/printable.ts';
import { updateCodeIndex } from '../../../protocols/code/code-index.ts';
import { findCode } from '../../../protocols/code/find-code.ts';
import { analyzeImpact, type Impact } from '../../../protocols/code/impact.ts';
import { type CommandGroup, countOf, limitOption } from '../command.ts';
import { table } from '../table.ts';

const BAR_COLUMNS = 24;

function drawProgress(done: number, total: number): void {
  const filled = Math.floor((done / total) * BAR_COLUMNS);
  writeAll(2, `\r${'█'.repeat(filled)}${'░'.repeat(BAR_COLUMNS - filled)} ${done}/${total} files`);
}

export const codeCommands: CommandGroup = {
  name: 'code',
  summary: 'An index of classes, functions, methods and types',
  commands: [
    {
      usage: 'code index [path]',
      summary: 'Index the source files that changed',
      example: 'code index src --pattern "*.ts"',
      options: [{ flags: '--pattern <glob>', help: 'Only files that match', repeats: true }],
      async run(invocation, [path], { pattern }: { pattern?: string[] }) {
        const { isTTY } = process.stderr;
        const { run } = await updateCodeIndex(
          invocation.workspace,
          { path: path && invocation.pathOf(path), patterns: pattern },
          isTTY ? drawProgress : undefined,
        );
        if (isTTY) writeAll(2, '\r\u001b[K');
        const skipped = run.skipped.length > 0 ? ` Too large or unreadable: ${oneLine(listSome(run.skipped, 5))}` : '';
        invocation.show(
          { version: 1, ...run },
          () =>
            `${plural(run.entities, 'definition')} in ${plural(run.files, 'file')}; ${run.parsed} parsed now.${skipped}`,
        );
      },
    },
    {
      usage: 'code find <query...>',
      summary: 'Find definitions by name, or by the words in it',
      example: 'code find authenticate',
      options: [limitOption(20)],
      async run(invocation, [query = ''], { limit }: { limit?: string }) {
        const results = await findCode(invocation.workspace, query, countOf(limit, 20));
        const rows = results.map(({ qualified_name, type, file, line }) => [qualified_name, type, `${file}:${line}`]);
        invocation.show({ version: 1, results }, () => table(rows) || 'No definition has that name.');
      },
    },
    {
      usage: 'code impact <name>',
      summary: 'List what refers to a definition, its tests, and the records about those files',
      example: 'code impact UserService.authenticate',
      async run(invocation, [name = '']) {
        const impact = await analyzeImpact(invocation.workspace, name);
        invocation.show({ version: 1, ...impact }, () => impactText(impact));
      },
    },
  ],
};

function impactText({ entities, references, total_references, importers, tests, records, note }: Impact): string {
  const sections = {
    Defined: entities.map(({ qualified_name, file, line }) => `${file}:${line} ${qualified_name}`),
    [`References (${total_references})`]: references.map(({ file, line, text }) => `${file}:${line} ${text}`),
    Importers: importers,
    Tests: tests,
    Records: records.map(({ id, kind, content }) => `${id} ${kind}: ${content}`),
  };
  const parts = Object.entries(sections).flatMap(([title, lines]) =>
    lines.length > 0 ? [title, ...lines.map((line) => `  ${oneLine(line)}`)] : [],
  );
  return [...parts, note].join('\n');
}
