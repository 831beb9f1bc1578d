export { type DeadImport, deadImports } from './dead-imports.ts';
export { importAgentsFile, type UnreadAgentsFile, unreadAgentsFiles } from './unread-agents-files.ts';
