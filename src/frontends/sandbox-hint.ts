/** The commands whose tool has another name. */
const RENAMED: Readonly<Record<string, string>> = {
  housekeep: 'housekeep',
  undo: 'undo',
  verify: 'memory_ralph',
  'code index': 'index_project',
  'knowledge remember': 'remember',
  'knowledge outcome': 'record_outcome',
  'knowledge link': 'link_memories',
  'knowledge unlink': 'unlink_memories',
  'knowledge rule': 'add_rule',
  'knowledge prune': 'prune_memories',
  'knowledge import': 'import_data',
};

const SAME_NAME = [
  ...['add', 'correct', 'forget', 'compress'].map((verb) => `memory ${verb}`),
  ...['new', 'check', 'complete', 'cancel'].map((verb) => `plan ${verb}`),
  ...['checkpoint save', 'checkpoint clear', 'session save', 'research add', 'context add'],
];

/** The MCP tool that does the job of each command that writes. */
export const TOOL_FOR_COMMAND: ReadonlyMap<string, string> = new Map([
  ...Object.entries(RENAMED),
  ...SAME_NAME.map((command) => [command, command.replace(' ', '_')] as const),
]);

const OPTIONS_WITH_VALUE = ['-C', '--cwd', '--set', '--settings'];

/** What to do about a command line that Claude Code's sandbox has stopped. */
export function sandboxHint(args: readonly string[]): string {
  const [first = '', second] = args.filter(
    (arg, index) => !arg.startsWith('-') && !OPTIONS_WITH_VALUE.includes(args[index - 1] ?? ''),
  );
  const tool = TOOL_FOR_COMMAND.get(`${first} ${second}`) ?? TOOL_FOR_COMMAND.get(first);
  return tool
    ? `Use the MCP tool ${tool}, which runs outside the sandbox.`
    : 'No MCP tool does this. Ask the user to run it in a terminal of their own.';
}
