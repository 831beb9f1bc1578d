import { requireFolders } from '../../../core/workspace/workspace.ts';
import { firstMemory } from '../../../features/first-run/first-memory.ts';
import { initWorkspace, unignoredPrivatePaths } from '../../../features/first-run/init.ts';
import { refreshTools } from '../../../features/first-run/mcp-servers.ts';
import { printMessage } from '../../output.ts';
import type { CommandSpec } from '../command.ts';
import { askYesNo } from '../prompts.ts';

export const initCommand: CommandSpec = {
  usage: 'init',
  summary: 'Create the folders under .claude/ and, if you agree, a first MEMORY.md from what the project holds',
  example: 'init --yes',
  options: [
    { flags: '--no-gitignore', help: 'Do not offer to git-ignore the private files' },
    { flags: '--refresh-tools', help: 'Only list the MCP servers in MEMORY.md again' },
  ],
  async run(invocation, _, options: { gitignore?: boolean; refreshTools?: boolean }) {
    const { workspace, flags, canPrompt } = invocation;
    if (options.refreshTools) return void (await invocation.apply(refreshTools));
    requireFolders(workspace);
    const isAgreed = Boolean(flags.yes || flags.dryRun);
    const agrees = async (question: string): Promise<boolean> => isAgreed || (canPrompt && askYesNo(question));

    const lacksMemory = !workspace.files.info(workspace.memoryPath);
    if (lacksMemory && canPrompt && !isAgreed) printMessage(firstMemory(workspace).replace(/Lines: 0\/200\n$/, ''));
    const memory = lacksMemory && (await agrees('Write this as MEMORY.md?'));
    const exposed = options.gitignore === false ? [] : await unignoredPrivatePaths(workspace);
    const ignores =
      exposed.length > 0 && (await agrees(`Add ${exposed.join(', ')} to .gitignore? They hold private text.`));
    await invocation.apply(initWorkspace({ memory, ignored: ignores ? exposed : [] }));
    if (canPrompt || isAgreed) return;
    if (exposed.length > 0) printMessage(`With --yes, these are also git-ignored: ${exposed.join(', ')}`);
    if (!lacksMemory) return;
    printMessage('MEMORY.md was not written, as there is no terminal to ask on. Pass --yes to write it.');
    process.exitCode = 1;
  },
};
