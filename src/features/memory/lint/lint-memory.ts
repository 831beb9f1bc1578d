import type { Workspace } from '../../../core/workspace/workspace.ts';
import { LOAD_LIMIT } from '../../../platform/claude/memory-load.ts';
import { nameSome, plural, thousands } from '../../../platform/text/phrases.ts';
import type { SecretPlace } from '../../../platform/text/secrets.ts';
import { isCompressionDue, type MemoryFacts, readMemory } from '../read-memory.ts';
import { unreachedFromMemory } from '../references.ts';
import { listTopics, TOPIC_TYPES, type Topic } from '../topics.ts';
import { isPutAway } from './citations.ts';
import { deadLinks } from './dead-links.ts';
import { MAX_LENGTH } from './index-faults.ts';

export type Lint = {
  readonly rule:
    | 'unindexed'
    | 'dead-link'
    | 'overlong'
    | 'repeated'
    | 'bad-type'
    | 'malformed'
    | 'file-gone'
    | 'commented-rule'
    | 'secret';
  readonly path: string;
  /** The line number, counted from 1. */
  readonly line?: number;
  /** Identifies this lint among those of the same rule. */
  readonly subject: string;
  readonly message: string;
  /** How a list of several names it, where the subject says too little. */
  readonly brief?: string;
  /** True, but not worth interrupting for: `memory lint` shows it, and the status does not. */
  readonly isMinor?: boolean;
  /** Of `file-gone`: whether the line is an entry of an index, which a fix can remove. */
  readonly isRemovable?: boolean;
  /** Of `file-gone`: the path as cited, and where a renamed file is now. */
  readonly move?: { readonly from: string; readonly to: string };
};

/** Overlong entries matter once they waste a fifth of what Claude loads. */
const COSTLY_EXCESS = LOAD_LIMIT.size / 5;

/**
 * All but `file-gone`, which takes git. `prefix` names the index in messages, as in `team/`.
 * `starts` are the files besides the index that may name a topic.
 */
export function lintMemory(
  workspace: Workspace,
  prefix = '',
  topics = listTopics(workspace),
  starts: Iterable<readonly string[]> = [],
): Lint[] {
  const memory = readMemory(workspace)?.value;
  const wanted = topics.map(({ path }) => path);
  const unindexed = new Set(unreachedFromMemory(workspace, wanted, [], starts));
  const dead = deadLinks(workspace).map(
    (target): Lint => ({
      rule: 'dead-link',
      path: workspace.memoryPath,
      subject: target,
      message: `MEMORY.md points at ${target}, which is not there`,
    }),
  );
  const all = [
    ...(memory ? indexLints(workspace, memory) : []),
    ...dead,
    ...topics.flatMap((topic) => topicLints(topic, unindexed.has(topic.path))),
  ];
  return all.map((lint) => ({ ...lint, message: prefix + lint.message }));
}

function secretLint(path: string, file: string, secret: SecretPlace | undefined): Lint[] {
  if (!secret) return [];
  const message = `${file} seems to hold a secret (${secret.kind}) on line ${secret.line}`;
  return [
    {
      rule: 'secret',
      path,
      line: secret.line,
      subject: file,
      message,
      brief: `${file} (${secret.kind}, line ${secret.line})`,
    },
  ];
}

function indexLints(workspace: Workspace, memory: MemoryFacts): Lint[] {
  const { overlong, excess, repeated, secret, commentedRules } = memory.faults;
  const path = workspace.memoryPath;
  const lines = nameSome(overlong, 5, (line) => String(line + 1));
  const tooLong = `MEMORY.md has ${plural(overlong.length, 'overlong entry', 'overlong entries')} (line ${lines}), too long by ${thousands(excess)} characters that every session loads. Keep index lines under ${MAX_LENGTH.indexLine} characters, and details in topic files`;
  return [
    ...secretLint(path, 'MEMORY.md', secret),
    ...overlong.slice(0, 1).map(
      (line): Lint => ({
        rule: 'overlong',
        path,
        line: line + 1,
        subject: 'MEMORY.md',
        message: tooLong,
        // Where compression is due, that finding says it.
        isMinor: excess < COSTLY_EXCESS || isCompressionDue(memory, workspace.settings),
      }),
    ),
    ...commentedRules.slice(0, 1).map(
      (line): Lint => ({
        rule: 'commented-rule',
        path,
        line: line + 1,
        subject: 'MEMORY.md',
        message: `MEMORY.md has a rule inside an HTML comment (line ${nameSome(commentedRules, 5, (index) => String(index + 1))}), and Claude Code never loads comments. Move it out if it should hold`,
      }),
    ),
    ...repeated.map(
      ({ line, first }): Lint => ({
        rule: 'repeated',
        path,
        line: line + 1,
        subject: `line-${line + 1}`,
        brief: `line ${line + 1}`,
        message: `MEMORY.md repeats line ${first + 1} on line ${line + 1}`,
      }),
    ),
  ];
}

function topicLints({ file, path, type, isUnclosed, secret }: Topic, isUnindexed: boolean): Lint[] {
  const lint = (rule: Lint['rule'], message: string, isMinor = false): Lint[] => [
    { rule, path, subject: file, message: `${file} ${message}`, isMinor },
  ];
  const isNoTopic = isPutAway(file) || /^(readme|claude|_?template)\.md$/i.test(file);
  const isBadType = type !== undefined && !TOPIC_TYPES.some((known) => known === type.toLowerCase());
  return [
    ...secretLint(path, file, secret),
    ...(isUnindexed ? lint('unindexed', 'is not named in the index, so Claude may miss it', isNoTopic) : []),
    ...(isBadType ? lint('bad-type', `has the type "${type}"; the types are ${TOPIC_TYPES.join(', ')}`, true) : []),
    ...(isUnclosed ? lint('malformed', 'has frontmatter with no closing ---') : []),
  ];
}
