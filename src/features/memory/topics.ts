import { join } from 'node:path';
import type { Workspace } from '../../core/workspace/workspace.ts';
import type { Parser } from '../../platform/files/files.ts';
import { isMarkdown } from '../../platform/files/paths.ts';
import { frontmatterLength, readFrontmatter } from '../../platform/markdown/frontmatter.ts';
import { splitLines } from '../../platform/markdown/lines.ts';
import { shorten } from '../../platform/text/phrases.ts';
import { locateLikelySecret, maskSecrets, type SecretPlace } from '../../platform/text/secrets.ts';
import { type Checkpoint, readCheckpoints } from './read-checkpoints.ts';

export const TOPIC_TYPES = ['user', 'feedback', 'project', 'reference'] as const;

type TopicFacts = {
  readonly name?: string;
  readonly description?: string;
  readonly type?: string;
  readonly isUnclosed: boolean;
  readonly secret?: SecretPlace;
};

export type Topic = TopicFacts & { readonly file: string; readonly path: string };

const topicParser: Parser<TopicFacts> = {
  name: 'topic',
  parse({ text }) {
    const lines = splitLines(text);
    const fields = readFrontmatter(lines);
    const masked = (value: string | undefined): string | undefined =>
      value ? shorten(maskSecrets(value), 300) : undefined;
    const inline = /\btype: *["']?([^\s,}"']+)/.exec(fields.metadata ?? '')?.[1];
    return {
      name: masked(fields.name),
      description: masked(fields.description),
      type: masked((fields['metadata.type'] || fields.type || inline)?.replace(/\s+#.*/, '')),
      isUnclosed: lines[0]?.trim() === '---' && /^\w+:/.test(lines[1] ?? '') && frontmatterLength(lines) === 0,
      secret: locateLikelySecret(text),
    };
  },
};

/** The Markdown files beside the index, other than checkpoints. */
export function listTopics(workspace: Workspace, known: readonly Checkpoint[] = readCheckpoints(workspace)): Topic[] {
  const { files, problems, memoryFolder } = workspace;
  const names = (problems.attempt(() => files.list(memoryFolder)) ?? []).filter(
    (name) => isMarkdown(name) && name !== 'MEMORY.md',
  );
  const checkpoints = new Set(known.map(({ file }) => file));
  return names.flatMap((file) => {
    if (checkpoints.has(file)) return [];
    const path = join(memoryFolder, file);
    const facts = problems.attempt(() => files.parse(topicParser, path));
    return facts ? [{ ...facts.value, file, path }] : [];
  });
}
