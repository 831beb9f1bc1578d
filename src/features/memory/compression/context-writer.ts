import { dirname } from 'node:path';
import type { DraftWorkspace } from '../../../core/workspace/workspace.ts';
import type { TextForm } from '../../../platform/files/decode.ts';
import type { MarkdownDocument } from '../../../platform/markdown/document.ts';
import { findDefinitions, type Link, plainText } from '../../../platform/markdown/inline.ts';
import { insertBlock, joinLines, splitLines } from '../../../platform/markdown/lines.ts';
import { findSecret } from '../../../platform/text/secrets.ts';
import { slugify } from '../../../platform/text/slug.ts';
import { type ContextTarget, contextPath, readPointerSentence } from '../pointers.ts';
import { markAsMoved, ORIGIN_NOTE } from './moved-text.ts';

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
  readonly moved: readonly string[];
  /** All of the section, since a secret in the part that stays makes the rest suspect. */
  readonly whole: readonly string[];
  /** The section's pointers from earlier compressions. */
  readonly pointers: readonly string[];
};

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

  /** `isNew` is false when one of the section's pointers leads to the file already. */
  store({ title, moved, whole, pointers }: SectionToMove): ContextTarget & { readonly isNew: boolean } {
    const { files, folders, settings } = this.workspace;
    const definitions = this.definitionsFor(moved);
    const secret = findSecret([...whole, ...definitions].join('\n'));
    const isPrivate = secret !== undefined || settings['memory.privateContext'] || !folders;
    const earlier = pointers.flatMap((pointer) => readPointerSentence(pointer) ?? []);
    const reused = earlier.find((target) => (target.isPrivate || !isPrivate) && this.canAddTo(target));
    const target = reused ?? this.newTarget(findSecret(title) ? '' : title, isPrivate);

    const path = contextPath(this.workspace, target);
    const old = splitLines(files.read(path)?.text ?? `# ${title}\n`);
    const block = [...(old.includes(ORIGIN_NOTE) ? [] : [ORIGIN_NOTE, '']), ...markAsMoved(moved)];
    const lines = insertBlock(old, old.length, definitions.length > 0 ? [...block, '', ...definitions] : block);
    files.write(path, joinLines(lines), { ...this.form, finalNewline: true });
    this.moves.push({ title, path, lines: moved.length, isPrivate: target.isPrivate, secret });
    return { ...target, isNew: !reused };
  }

  private newTarget(title: string, isPrivate: boolean): ContextTarget {
    const slug = slugify(plainText(title)) || 'notes';
    const existing = this.namesIn(dirname(contextPath(this.workspace, { name: slug, isPrivate })));
    for (let copy = 1; ; copy++) {
      const name = copy === 1 ? `${slug}.md` : `${slug}-${copy}.md`;
      // On macOS and Windows, `API.md` and `api.md` are one file.
      const target = { name: existing.get(name) ?? name, isPrivate };
      if (this.claimed.has(name) || (existing.has(name) && !this.canAddTo(target))) continue;
      this.claimed.add(name);
      return target;
    }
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
