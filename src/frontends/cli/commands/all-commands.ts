import type { CommandGroup, CommandSpec } from '../command.ts';
import { checkpointCommands } from './checkpoint.ts';
import { codeCommands } from './code.ts';
import { completionCommand } from './completion.ts';
import { configCommands } from './config.ts';
import { continueCommand } from './continue.ts';
import { gateCommands } from './gate.ts';
import { historyCommand, undoCommand } from './history.ts';
import { hookCommand } from './hook.ts';
import { housekeepCommand } from './housekeep.ts';
import { initCommand } from './init.ts';
import { knowledgeCommands } from './knowledge.ts';
import { loadedCommand } from './loaded.ts';
import { mcpCommand } from './mcp.ts';
import { memoryCommands } from './memory.ts';
import { contextCommands, researchCommands } from './notes.ts';
import { planCommands } from './plan.ts';
import { purgeCommand } from './purge.ts';
import { demoCommand, paneCommand } from './screens.ts';
import { sessionCommands } from './session.ts';
import { doctorCommand, installCommand, uninstallCommand } from './setup.ts';
import { statusCommand } from './status.ts';
import { tasksCommands } from './tasks.ts';
import { verifyCommand } from './verify.ts';

type Entries = ReadonlyArray<CommandSpec | CommandGroup>;

/** The commands under the headings of `--help`. */
export const COMMAND_SECTIONS: Readonly<Record<string, Entries>> = {
  'Every day': [
    statusCommand,
    continueCommand,
    housekeepCommand,
    checkpointCommands,
    planCommands,
    sessionCommands,
    paneCommand,
    undoCommand,
  ],
  'Memory and notes': [memoryCommands, loadedCommand, contextCommands, researchCommands, historyCommand],
  'Setting up': [
    demoCommand,
    installCommand,
    initCommand,
    doctorCommand,
    configCommands,
    completionCommand(() => COMMANDS),
    uninstallCommand,
    purgeCommand,
  ],
  'Run by Claude Code': [hookCommand, mcpCommand],
  'Knowledge and protocols': [knowledgeCommands, codeCommands, gateCommands, tasksCommands, verifyCommand],
};

export const COMMANDS: Entries = Object.values(COMMAND_SECTIONS).flat();
