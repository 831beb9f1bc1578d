import type { CommandGroup, CommandSpec } from '../command.ts';
import { checkpointCommands } from './checkpoint.ts';
import { codeCommands } from './code.ts';
import { completionCommand } from './completion.ts';
import { configCommands } from './config.ts';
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

export const COMMANDS: ReadonlyArray<CommandSpec | CommandGroup> = [
  statusCommand,
  paneCommand,
  loadedCommand,
  demoCommand,
  initCommand,
  housekeepCommand,
  memoryCommands,
  checkpointCommands,
  planCommands,
  researchCommands,
  contextCommands,
  sessionCommands,
  undoCommand,
  historyCommand,
  installCommand,
  uninstallCommand,
  doctorCommand,
  configCommands,
  purgeCommand,
  completionCommand(() => COMMANDS),
  knowledgeCommands,
  codeCommands,
  gateCommands,
  tasksCommands,
  verifyCommand,
  hookCommand,
  mcpCommand,
];
