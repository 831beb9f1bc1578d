import { dirname } from 'node:path';
import { isInside } from '../../platform/files/paths.ts';
import type { Lint } from '../memory/lint/lint-memory.ts';
import type { Finding, Kind } from './finding.ts';

const MAX_NAMED = 3;
const MAX_NAMES_LENGTH = 150;

/** Each lint rule is a group of its own, since keeping a repeated entry should not silence a secret. */
type GroupId = Exclude<Kind, 'memory-lint'> | `memory-lint:${Lint['rule']}`;

/** `fault` follows the count. The kinds that are left out have one finding at most. */
const WORDS: Readonly<Partial<Record<GroupId, readonly [title: string, fault: string]>>> = {
  'agent-memory-over': ["Compress subagents' memory", 'subagents do not load the end of their memory'],
  'import-dead': ['Dead imports', 'imports lead to no file, so nothing is loaded'],
  'agents-unread': ['Unread AGENTS.md files', 'files are never loaded, because a CLAUDE.md takes their place'],
  'plan-finished': ['Archive finished plans', 'plans have every box checked'],
  'plan-status-drift': ['Correct plan statuses', 'plans have a status line that their boxes contradict'],
  'plan-unclear': ['Unclear plans', 'active plans look over, but may have open steps'],
  'merge-conflict': ['Merge conflicts', 'files have merge conflicts, and no safe fix touches them'],
  'plan-stale': ['Stale plans', 'active plans have not been touched lately'],
  'research-done': ['Delete used research', 'research notes served completed plans, and nothing else names them'],
  'context-lost': ['Restore lost context', 'context files have lost text that a private copy can restore'],
  'context-orphan': ['Link orphaned context', 'context files are named by nothing that Claude reads'],
  'context-stale': ['Stale context', 'context files cite only project files that were deleted'],
  'link-dead': ['Dead links', 'files that MEMORY.md points at are not there'],
  'memory-stranded': ['Stranded memory', 'former paths of this project still have memory under their name'],
  'memory-shared': ['Shared memory folder', "other projects share this project's memory folder"],
  'memory-lint:unindexed': ['Unindexed topics', 'topic files are not named in the index, so Claude may miss them'],
  'memory-lint:dead-link': ['Dead links', "files that the team's index points at are not there"],
  'memory-lint:repeated': ['Repeated entries', 'entries of MEMORY.md repeat an earlier one'],
  'memory-lint:file-gone': ['Cites lost files', 'places in notes cite a file that is gone'],
  'memory-lint:overlong': ['Overlong entries', 'indexes have overlong entries'],
  'memory-lint:bad-type': ['Bad types', 'topic files have a type that Claude Code does not know'],
  'memory-lint:malformed': ['Broken frontmatter', 'topic files have frontmatter with no closing ---'],
  'memory-lint:secret': ['Likely secrets', 'memory files seem to hold a secret'],
};

export function groupIdOf({ kind, lint }: Finding): string {
  return lint ? `${kind}:${lint.rule}` : kind;
}

/** The single findings behind a finding: its members, or itself. */
export function membersOf(finding: Finding): readonly Finding[] {
  return finding.members ?? [finding];
}

/** Makes one finding of several of a kind, in the place of the first. */
export function groupFindings(singles: readonly Finding[]): Finding[] {
  const groups = new Map<string, Finding[]>();
  for (const single of singles) {
    const id = groupIdOf(single);
    const known = groups.get(id);
    if (known) known.push(single);
    else groups.set(id, [single]);
  }
  return [...groups].flatMap(([id, members]) => {
    const [first, second] = members;
    return first && second ? [groupOf(id, first, members)] : members;
  });
}

function groupOf(id: string, first: Finding, members: readonly Finding[]): Finding {
  const [title, fault] = WORDS[id as GroupId] ?? [first.title, `findings of the kind ${id}`];
  return {
    id,
    kind: first.kind,
    safe: first.safe,
    subject: `${first.subject} and ${members.length - 1} more`,
    title,
    message: `${members.length} ${fault}: ${nameSome(members)}`,
    path: members.map(({ path }) => path).reduce(commonPath),
    actions: [...new Set(members.flatMap(({ actions }) => actions))],
    members,
  };
}

/** Members can share a name: several notes may cite one lost file. */
function nameSome(members: readonly Finding[]): string {
  const names = members.map(({ brief, subject }) => brief ?? subject);
  const shown = [...new Set(names)].slice(0, MAX_NAMED);
  while (shown.length > 1 && shown.join(', ').length > MAX_NAMES_LENGTH) shown.pop();
  const rest = names.filter((name) => !shown.includes(name)).length;
  return [...shown, ...(rest > 0 ? [`and ${rest} more`] : [])].join(', ');
}

function commonPath(left: string, right: string): string {
  return isInside(left, right) || dirname(left) === left ? left : commonPath(dirname(left), right);
}
