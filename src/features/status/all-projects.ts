import { join } from 'node:path';
import { type OpenOptions, openWorkspace } from '../../core/workspace/open-workspace.ts';
import { findProject } from '../../core/workspace/project.ts';
import { listKnownProjects } from '../../platform/claude/known-projects.ts';
import { claudeConfigFolder } from '../../platform/claude/locations.ts';
import { Problems } from '../../platform/files/files.ts';
import type { Host } from '../../platform/host.ts';
import { surveyWorkspace } from '../housekeeping/find-findings.ts';
import { readMemory } from '../memory/read-memory.ts';
import { type LiveSession, readLiveSessions } from '../sessions/live-sessions.ts';
import { memoryFill } from './one-line-status.ts';
import { readStatus } from './read-status.ts';
import type { MemoryStatus, Status } from './status.ts';

export type ProjectOverview = {
  /** `null` if the project's folder cannot be worked out from Claude Code's data. */
  readonly root: string | null;
  /** Its folder's name under Claude Code's `projects/`. */
  readonly name: string;
  readonly exists: boolean;
  readonly memory: MemoryStatus;
  readonly lastActivity: string | null;
  readonly running: readonly LiveSession[];
  readonly findings: Status['findings'];
  readonly problems: readonly string[];
};

const PARALLEL_GITS = 8;

/** Every project that Claude Code knows, worst first. Subfolders and worktrees count as their repository. */
export async function readAllProjects(host: Host, options: OpenOptions): Promise<ProjectOverview[]> {
  const configFolder = claudeConfigFolder(host);
  const byProject = new Map<string, { name: string; path?: string; root?: string; activeAt: number }>();
  for (const known of listKnownProjects(host, configFolder)) {
    const project = known.path === undefined ? undefined : new Problems().attempt(() => findProject(host, known.path));
    const key = project?.projectPath ?? known.name;
    const earlier = byProject.get(key);
    const activeAt = Math.max(known.activeAt, earlier?.activeAt ?? 0);
    byProject.set(key, { ...known, root: project?.mainRoot, ...earlier, activeAt });
  }

  const anywhere = openWorkspace(findProject(host, host.home), options);
  const overviews: ProjectOverview[] = [];
  const waiting = [...byProject.values()];
  const work = async (): Promise<void> => {
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      const { name, path, root, activeAt } = next;
      // Where the project's folder is gone or unknown, its memory is all there is to look at.
      const memoryFolder = join(configFolder, 'projects', name, 'memory');
      const bare = { ...anywhere, memoryFolder, memoryPath: join(memoryFolder, 'MEMORY.md'), problems: new Problems() };
      const workspace = root ? openWorkspace(findProject(host, root), options) : bare;
      const survey = surveyWorkspace(workspace, root ? undefined : Promise.resolve(null));
      const { memory, findings: all, problems } = await readStatus(survey, null);
      // These two findings compare project folders, so they mean nothing when the folder is gone.
      const findings = root ? all : all.filter(({ kind }) => kind !== 'memory-stranded' && kind !== 'memory-shared');
      const latest = Math.max(activeAt, readMemory(workspace)?.modifiedAt ?? 0);
      const lastActivity = latest > 0 ? new Date(latest).toISOString() : null;
      const exists = root !== undefined;
      const running = root ? readLiveSessions(workspace) : [];
      overviews.push({ root: root ?? path ?? null, name, exists, memory, lastActivity, running, findings, problems });
    }
  };
  await Promise.all(Array.from({ length: PARALLEL_GITS }, work));
  return overviews.sort(worstFirst);
}

function worstFirst(left: ProjectOverview, right: ProjectOverview): number {
  const isOver = ({ findings }: ProjectOverview): number => Number(findings.some(({ kind }) => kind === 'memory-over'));
  return (
    right.memory.linesNotLoaded - left.memory.linesNotLoaded ||
    isOver(right) - isOver(left) ||
    right.findings.length - left.findings.length ||
    memoryFill(right.memory) - memoryFill(left.memory) ||
    left.name.localeCompare(right.name)
  );
}
