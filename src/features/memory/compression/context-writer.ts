import { dirname, join } from 'node:path';
import { type DraftWorkspace, displayPath } from '../../../core/workspace/workspace.ts';
import type { TextForm } from '../../../platform/files/decode.ts';
import { relativePosix } from '../../../platform/files/paths.ts';
import type { MarkdownDocument } from '../../../platform/markdown/document.ts';
import { findDefinitions, type Link, plainText } from '../../../platform/markdown/inline.ts';
import { insertBlock, joinLines, splitLines } from '../../../platform/markdown/lines.ts';
import { findSecret } from '../../../platform/text/secrets.ts';
import { slugify } from '../../../platform/text/slug.ts';
import { completeFromCopy, hasCopy, keepCopy } from '../context-copies.ts';
import { isAgentMemory, isTeamMemory } from '../other-indexes.ts';
import {
  type ContextTarget,
  contextPath,
  INDEX_PREFIX,
  pointerSentence,
  pointerSummary,
  readPointerSentence,
} from '../pointers.ts';
import { findBlocks, markAsMoved, movedLines, ORIGIN_NOTE, type Part } from './moved-text.ts';
import { LINK_ENTRY } from './passages.ts';
import { joinTopics } from './summary.ts';

export type Move = {
  readonly title: string;
  readonly path: string;
  readonly lines: number;
  readonly isPrivate: boolean;
  /** The kind of secret that kept it out of the repository. */
  readonly secret?: string;
};

export type SectionToMove = {
  readonly title: string;
  readonly parts: readonly Part[];
  /** All of the section, since a secret in the part that stays makes the rest suspect. */
  readonly whole: readonly string[];
  /** The section's pointers from earlier compressions. */
  readonly pointers: readonly string[];
  readonly summary: string;
  readonly summaryLength: number;
};

/** The pointer to write, and the earlier one whose place it takes. */
export type StoredPointer = { readonly line: string; readonly replaces?: string };

const LOCAL_LINK = /\]\(([^:)#\s]+\.md)[#)]/g;

const privacyOf = ({ isPrivate, isIndex }: Omit<ContextTarget, 'name'>): number =>
  Number(isPrivate) + Number(!!isIndex);

/** Finds each moved section a context file, and adds the text to it. */
export class ContextWriter {
  readonly moves: Move[] = [];
  /** Lower-case names that stand for another section. */
  private readonly claimed = new Set<string>();
  private readonly listings = new Map<string, Map<string, string>>();
  private readonly definitions: readonly Link[];

  constructor(
    private readonly workspace: DraftWorkspace,
    private readonly memory: MarkdownDocument,
    private readonly form: TextForm,
    pointers: readonly string[],
  ) {
    this.definitions = findDefinitions(memory);
    for (const pointer of pointers) this.claimed.add(readPointerSentence(pointer)?.name.toLowerCase() ?? '');
  }

  store({ title, parts, whole, pointers, summary, summaryLength }: SectionToMove): StoredPointer {
    const { workspace } = this;
    const { files, folders, settings } = workspace;
    const moved = movedLines(parts);
    const definitions = this.definitionsFor(moved);
    const secret = findSecret([...whole, ...definitions].join('\n'));
    const isIndex = this.linksToTopics(moved);
    const isPrivate = isIndex || secret !== undefined || settings['memory.privateContext'] || !folders;
    // A section only ever moves on to a more private file, so its files can be brought back in order.
    const earlier = pointers
      .flatMap((line) => [readPointerSentence(line) ?? []].flat().map((target) => ({ line, target })))
      .sort((left, right) => privacyOf(right.target) - privacyOf(left.target))
      .find(({ target }) => privacyOf(target) >= privacyOf({ isPrivate, isIndex }) && this.canAddTo(target));
    const target = earlier?.target ?? this.newTarget(findSecret(title) ? '' : title, isPrivate, isIndex);

    const path = contextPath(workspace, target);
    completeFromCopy(workspace, path);
    const old = splitLines(files.read(path)?.text ?? `# ${title}\n`);
    // A pointer that somebody else wrote keeps its words.
    const isOurs = !earlier || findBlocks(old).length > 0;
    const topics = earlier ? [summary, pointerSummary(earlier.line)].flatMap((text) => text.split('; ')) : [];
    const words = earlier ? joinTopics(topics, summaryLength) : summary;
    const line = isOurs ? `${/[.!?。]$/.test(words) ? words : `${words}.`} ${this.sentenceFor(target)}` : earlier.line;
    const note = old.includes(ORIGIN_NOTE) ? [] : [ORIGIN_NOTE, ''];
    const block = [...note, ...markAsMoved(parts, earlier?.line === line ? undefined : earlier?.line)];
    const lines = insertBlock(old, old.length, definitions.length > 0 ? [...block, '', ...definitions] : block);
    files.write(path, joinLines(lines), { ...this.form, finalNewline: true });
    keepCopy(workspace, path);
    this.moves.push({ title, path, lines: moved.length, isPrivate: target.isPrivate, secret });
    return { line, replaces: earlier?.line };
  }

  /** The most that the sentence in a section's pointer takes. */
  sentenceSize(title: string): number {
    return this.sentenceFor({ name: `${slugify(title) || 'notes'}-00.md`, isPrivate: true }).length + 2;
  }

  /** The readers of these indexes have the main MEMORY.md too, so "the memory folder" alone would not tell them where. */
  private sentenceFor(target: ContextTarget): string {
    const { workspace } = this;
    const [sentence, path] = [pointerSentence(target), contextPath(workspace, target)];
    if (isTeamMemory(workspace)) return `${sentence} (${relativePosix(dirname(workspace.memoryFolder), path)})`;
    return isAgentMemory(workspace) ? `${sentence} (${displayPath(workspace, path)})` : sentence;
  }

  /** Such links would lead nowhere from any other folder. */
  private linksToTopics(moved: readonly string[]): boolean {
    const { files, memoryFolder } = this.workspace;
    const entries = moved.filter((line) => /^[-*+] /.test(line));
    if (entries.filter((line) => LINK_ENTRY.test(line)).length > entries.length / 2) return true;
    return [...moved.join('\n').matchAll(LOCAL_LINK)].some(([, link = '']) => files.exists(join(memoryFolder, link)));
  }

  private newTarget(title: string, isPrivate: boolean, isIndex: boolean): ContextTarget {
    const slug = (isIndex ? INDEX_PREFIX : '') + (slugify(plainText(title)) || 'notes');
    const existing = this.namesIn(dirname(contextPath(this.workspace, { name: slug, isPrivate, isIndex })));
    for (let copy = 1; ; copy++) {
      const name = copy === 1 ? `${slug}.md` : `${slug}-${copy}.md`;
      // On macOS and Windows, `API.md` and `api.md` are one file.
      const target = { name: existing.get(name) ?? name, isPrivate, isIndex };
      if (this.claimed.has(name) || (existing.has(name) && (isIndex || !this.canAddTo(target)))) continue;
      if (this.holdsMovedText(target)) continue;
      this.claimed.add(name);
      return target;
    }
  }

  /** Such a file belongs to another section, or to a teammate's memory, and the two would come back as one. */
  private holdsMovedText(target: ContextTarget): boolean {
    const path = contextPath(this.workspace, target);
    const { files } = this.workspace;
    return files.exists(path)
      ? findBlocks(splitLines(files.read(path)?.text ?? '')).length > 0
      : hasCopy(this.workspace, path);
  }

  private namesIn(folder: string): Map<string, string> {
    const byLowerCase = (): Map<string, string> =>
      new Map(this.workspace.files.list(folder).map((name) => [name.normalize('NFC').toLowerCase(), name]));
    const names = this.listings.get(folder) ?? byLowerCase();
    this.listings.set(folder, names);
    return names;
  }

  private canAddTo(target: ContextTarget): boolean {
    try {
      const file = this.workspace.files.read(contextPath(this.workspace, target));
      return (
        !file ||
        (!file.encodingWarning && (file.form.encoding.startsWith('utf') || file.form.encoding === this.form.encoding))
      );
    } catch {
      return false;
    }
  }

  /** A `[text][label]` link leads nowhere without its definition. */
  private definitionsFor(moved: readonly string[]): string[] {
    const text = this.definitions.length > 0 ? moved.join('\n').toLowerCase() : '';
    const used = this.definitions.filter(({ label }) => text.includes(`[${label.toLowerCase()}]`));
    return used.map(({ line }) => this.memory.lines[line] ?? '').filter((line) => !moved.includes(line));
  }
}
