import { gitCall } from '../../core/workspace/project.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { readLog } from '../../platform/git/file-history.ts';
import type { GitStatus } from '../../platform/git/status.ts';
import { daysSince } from '../../platform/text/dates.ts';

/** What happened in the repository while the user was away. */
export type Absence = {
  readonly days: number;
  /** `null` when git cannot tell. */
  readonly commits: number | null;
  readonly latestSubjects: readonly string[];
  readonly changedManifests: readonly string[];
};

type Changes = Omit<Absence, 'days'>;

const MANIFEST =
  /(^|\/)(package(-lock)?\.json|pnpm-lock\.yaml|yarn\.lock|bun\.lockb?|pyproject\.toml|requirements[\w.-]*\.txt|(poetry|uv|Pipfile|Cargo|Gemfile|composer)\.lock|Pipfile|Cargo\.toml|go\.(mod|sum)|pom\.xml|build\.gradle(\.kts)?|Gemfile|composer\.json|mix\.exs|pubspec\.yaml|Package\.swift|[^/]+\.csproj)$/;
const UNKNOWN: Changes = { commits: null, latestSubjects: [], changedManifests: [] };

/** Returns `undefined` if the last session is too recent to warn about. */
export async function absenceSince(
  workspace: Workspace,
  at: number,
  git: GitStatus | null,
): Promise<Absence | undefined> {
  const { now, settings, cache } = workspace;
  const days = daysSince(at, now);
  if (days <= settings['session.staleDays']) return undefined;
  const signature = `${at}:${git?.commit}`;
  const changes =
    cache.get<Changes>('absence', signature) ?? (git?.commit ? await changesSince(workspace, at) : undefined);
  if (changes && !cache.get('absence', signature)) cache.set('absence', signature, changes);
  return { days: Math.floor(days), ...(changes ?? UNKNOWN) };
}

async function changesSince(workspace: Workspace, at: number): Promise<Changes | undefined> {
  const since = `--since=${new Date(at).toISOString()}`;
  const commits = await readLog(gitCall(workspace), '%s', [since]).catch(() => undefined);
  if (!commits) return undefined;
  const manifests = commits.flatMap(({ paths }) => paths.filter((path) => MANIFEST.test(path)));
  return {
    commits: commits.length,
    latestSubjects: commits.slice(0, 3).map(({ header }) => header),
    changedManifests: [...new Set(manifests)].sort(),
  };
}
