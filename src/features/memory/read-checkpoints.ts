import { sep } from 'node:path';
import type { Workspace } from '../../core/workspace/workspace.ts';
import type { Parser } from '../../platform/files/files.ts';
import { type MarkdownDocument, parseMarkdown } from '../../platform/markdown/document.ts';
import { unescapeLines } from '../../platform/markdown/escape.ts';
import { fieldText, readFields } from '../../platform/markdown/fields.ts';
import {
  blocksIn,
  contentOf,
  findSection,
  isProse,
  sourceOf,
  titleKey,
  titleOf,
} from '../../platform/markdown/sections.ts';
import { newestFirst } from '../../platform/text/dates.ts';
import { shorten } from '../../platform/text/phrases.ts';
import { maskSecrets } from '../../platform/text/secrets.ts';
import { findWrittenDate } from '../../platform/text/written-dates.ts';

type CheckpointFacts = {
  readonly branch?: string;
  readonly statedAt?: number;
  /** The plan's path as the file gives it. */
  readonly plan?: string;
  /** `## Left Off`, or else the next action. */
  readonly leftOff?: string;
  readonly failed: readonly string[];
};

export type Checkpoint = CheckpointFacts & {
  readonly name: string;
  readonly file: string;
  readonly path: string;
  readonly savedAt: number;
};

const FILE_NAME = /^checkpoint-(.+)\.md$/i;
const TITLE = /\bcheckpoint\s*([:：—–]|-\s|\d|$)/;
const NEXT_ACTION = /^next action\b/;

/** `null` for a file that only has the name of a checkpoint, such as `checkpoint-config.md`. */
const checkpointParser: Parser<CheckpointFacts | null> = {
  name: 'checkpoint',
  parse({ text }) {
    const document = parseMarkdown(text);
    const field = (key: RegExp): string | undefined => fieldText(readFields(document, key)[0]);
    const [title, leftOff] = [titleOf(document)?.title ?? '', leftOffIn(document)];
    if (leftOff === undefined && !TITLE.test(titleKey(title))) return null;
    const failed = findSection(document, /^failed approaches$/);
    const entries = failed
      ? blocksIn(document, failed.body)
          .filter(isProse)
          .map((block) => contentOf(document, block))
      : [];
    return {
      branch: field(/^(git )?branch$/)?.match(/^[^\s(]+/)?.[0],
      statedAt: findWrittenDate(field(/^(saved|date|created|timestamp)$/) ?? title),
      plan: field(/^plan$/)?.replace(/\s*\((step|all) .*\)$/i, ''),
      leftOff: leftOff ? shorten(maskSecrets(unescapeLines(leftOff)), 2000) : undefined,
      failed: entries
        .filter((entry) => !/^\W*(none|n\/a)( yet| so far| recorded)?\W*$/i.test(entry))
        .map((entry) => maskSecrets(unescapeLines(entry))),
    };
  },
};

function leftOffIn(document: MarkdownDocument): string | undefined {
  const section = findSection(document, /^left off$/) ?? findSection(document, NEXT_ACTION);
  if (!section) return undefined;
  const title = /[:：](.*)/.exec(section.heading.title)?.[1]?.trim();
  return [title, sourceOf(document, section.body).trim()].filter(Boolean).join('\n');
}

/** The names of all `checkpoint-*.md` files, whether or not they are checkpoints or can be read. */
export function checkpointFiles({
  files,
  problems,
  memoryFolder,
}: Workspace): Array<Pick<Checkpoint, 'name' | 'file' | 'path'>> {
  return (problems.attempt(() => files.list(memoryFolder)) ?? []).flatMap((file) => {
    const name = FILE_NAME.exec(file)?.[1];
    return name ? [{ name, file, path: `${memoryFolder}${sep}${file}` }] : [];
  });
}

export function readCheckpoints(workspace: Workspace): Checkpoint[] {
  const checkpoints = checkpointFiles(workspace).flatMap((entry) => {
    const parsed = workspace.problems.attempt(() => workspace.files.parse(checkpointParser, entry.path));
    if (!parsed?.value) return [];
    const { statedAt = parsed.modifiedAt } = parsed.value;
    // The stated time has only minutes. Where the file's time agrees with it, that orders saves within a minute.
    const agrees = parsed.modifiedAt >= statedAt && parsed.modifiedAt - statedAt < 61_000;
    return [{ ...parsed.value, ...entry, savedAt: agrees ? parsed.modifiedAt : statedAt }];
  });
  return checkpoints.sort(newestFirst(({ savedAt }) => savedAt, workspace.now));
}
