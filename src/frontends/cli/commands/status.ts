import { type ProjectOverview, readAllProjects } from '../../../features/status/all-projects.ts';
import { describeWaiting, memoryUse } from '../../../features/status/one-line-status.ts';
import { WsError } from '../../../platform/errors.ts';
import { abbreviateHome } from '../../../platform/files/paths.ts';
import type { Host } from '../../../platform/host.ts';
import { formatAgo } from '../../../platform/text/dates.ts';
import { listSome } from '../../../platform/text/phrases.ts';
import { openOptions } from '../../place-flags.ts';
import { printStatus } from '../../print-status.ts';
import type { CommandSpec } from '../command.ts';
import { table } from '../table.ts';

export const statusCommand: CommandSpec = {
  usage: 'status',
  summary: 'Print the Workspace Status block',
  example: 'status --json',
  options: [
    { flags: '--line', help: "One line for Claude Code's status line; reads its JSON from stdin" },
    { flags: '--tmux', help: "One line for tmux's status bar" },
    { flags: '--all', help: 'Every project that Claude Code knows, worst first' },
  ],
  async run(invocation, _, { all, line, tmux }: { all?: boolean; line?: boolean; tmux?: boolean }) {
    const { host, flags } = invocation;
    if (!all) return printStatus(host, { ...flags, line, tmux });
    if (line || tmux) throw new WsError('usage', '--all prints a table, not one line', 'Leave out --line and --tmux.');
    const projects = await readAllProjects(host, openOptions(flags));
    const header = ['PROJECT', 'MEMORY', 'LAST ACTIVITY', 'FINDINGS'];
    invocation.show({ version: 1, projects }, () =>
      projects.length > 0
        ? table([header, ...projects.map((project) => rowOf(host, project))])
        : 'Claude Code knows no projects on this machine.',
    );
  },
};

function rowOf(host: Host, { root, name, exists, memory, lastActivity, running, findings }: ProjectOverview): string[] {
  const kinds = [...new Set(findings.map(({ kind }) => kind))];
  return [
    root === null ? `${name} (folder unknown)` : abbreviateHome(root, host.home) + (exists ? '' : ' (folder gone)'),
    memoryUse(memory) + (memory.linesNotLoaded > 0 ? ` (${memory.linesNotLoaded} not loaded)` : ''),
    describeWaiting(running) || (lastActivity ? formatAgo(Date.parse(lastActivity), host.now()) : 'none'),
    findings.length > 0 ? `${findings.length}: ${listSome(kinds, 3)}` : 'none',
  ];
}
