import { listContext, listResearch, noteTitle } from '../../../core/workspace/list-notes.ts';
import { addContext, removeContext } from '../../../features/notes/context.ts';
import { addResearch, removeResearch } from '../../../features/notes/research.ts';
import { ResearchOwners } from '../../../features/notes/research-owner.ts';
import type { CommandGroup } from '../command.ts';
import { textOrInput } from '../piped-text.ts';
import { table } from '../table.ts';

const TEXT_OPTION = { flags: '--text <text>', help: 'The text, in place of stdin' };

export const researchCommands: CommandGroup = {
  name: 'research',
  summary: 'Temporary notes for a plan, which are tidied away when it is done',
  commands: [
    {
      usage: 'research add <topic...>',
      summary: 'Save stdin as a research note, named for its plan and linked from its step',
      example: 'research add "CSV libraries" --plan export --step 2 < notes.md',
      options: [
        TEXT_OPTION,
        { flags: '--plan <plan>', help: 'The plan that it serves; the only active one by default' },
        { flags: '--no-plan', help: 'It serves no plan' },
        { flags: '--step <step>', help: 'The step that links to it; the next one by default' },
      ],
      async run(invocation, [topic = ''], { text, ...link }: { text?: string; plan?: string | false; step?: string }) {
        await invocation.apply(addResearch({ topic, text: await textOrInput(invocation, text), ...link }));
      },
    },
    {
      usage: 'research list',
      summary: 'List the research notes with their plans',
      example: 'research list',
      isDefault: true,
      run(invocation) {
        const { workspace } = invocation;
        const owners = new ResearchOwners(workspace);
        const research = listResearch(workspace).map((note) => {
          const { file, path } = note;
          return { file, path, title: noteTitle(workspace, note) ?? null, plan: owners.ownerOf(note)?.file ?? null };
        });
        const rows = research.map(({ file, title, plan }) => [file, title ?? '', plan ? `for ${plan}` : '']);
        invocation.show(
          { version: 1, research },
          () => table(rows) || 'No research notes. Add one with: claude-ws research add TOPIC',
        );
      },
    },
    {
      usage: 'research remove <name>',
      summary: 'Delete a research note',
      example: 'research remove csv-libraries',
      suggest: (workspace) => listResearch(workspace).map(({ file }) => file),
      async run(invocation, [name = '']) {
        await invocation.apply(removeResearch(name));
      },
    },
  ],
};

export const contextCommands: CommandGroup = {
  name: 'context',
  summary: 'Lasting notes that MEMORY.md points at',
  commands: [
    {
      usage: 'context add <topic...>',
      summary: 'Save stdin as a context file, and name it in MEMORY.md',
      example: 'context add caching < caching.md',
      options: [TEXT_OPTION],
      async run(invocation, [topic = ''], { text }: { text?: string }) {
        await invocation.apply(addContext(topic, await textOrInput(invocation, text)));
      },
    },
    {
      usage: 'context list',
      summary: 'List the context files',
      example: 'context list',
      isDefault: true,
      run(invocation) {
        const { workspace } = invocation;
        const context = listContext(workspace).map((note) => ({ ...note, title: noteTitle(workspace, note) ?? null }));
        const rows = context.map(({ file, title, isPrivate }) => [
          file,
          title ?? '',
          isPrivate ? 'in the memory folder' : '',
        ]);
        invocation.show(
          { version: 1, context },
          () => table(rows) || 'No context files. Add one with: claude-ws context add TOPIC',
        );
      },
    },
    {
      usage: 'context remove <name>',
      summary: 'Delete a context file and its reference in MEMORY.md',
      example: 'context remove caching',
      suggest: (workspace) => listContext(workspace).map(({ file }) => file),
      async run(invocation, [name = '']) {
        await invocation.apply(removeContext(name));
      },
    },
  ],
};
