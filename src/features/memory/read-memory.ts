import type { Settings } from '../../core/settings/definitions.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { type Extent, type MemoryLoad, measureMemory } from '../../platform/claude/memory-load.ts';
import type { TextFile } from '../../platform/files/decode.ts';
import type { Parsed, Parser } from '../../platform/files/files.ts';
import { type MarkdownDocument, parseMarkdown } from '../../platform/markdown/document.ts';
import { plainText } from '../../platform/markdown/inline.ts';
import { contains, type LineRange } from '../../platform/markdown/lines.ts';
import { findMentions } from '../../platform/markdown/mentions.ts';
import { contentOf, isProse, titleOf } from '../../platform/markdown/sections.ts';
import { shorten } from '../../platform/text/phrases.ts';
import { maskSecrets } from '../../platform/text/secrets.ts';
import { findCheckpointIndex } from './checkpoint-index.ts';
import { type Footer, findFooter } from './footer.ts';
import { findIndexFaults, type IndexFaults } from './lint/index-faults.ts';
import { findPointers } from './pointers.ts';

export type MemoryFacts = MemoryLoad & {
  readonly summary?: string;
  readonly footer?: Footer;
  /** The names in `## Active Checkpoints`. */
  readonly checkpoints: readonly string[];
  readonly pointerTargets: readonly string[];
  readonly mentions: readonly string[];
  readonly faults: IndexFaults;
  /** Set when the file is known not to be UTF-8, which is what Claude Code reads it as. */
  readonly foreignEncoding?: string;
};

const SUMMARY_LENGTH = 80;

const memoryParser: Parser<MemoryFacts> = {
  name: 'memory',
  parse(file) {
    const document = parseMarkdown(file.text);
    const index = findCheckpointIndex(document);
    const footer = findFooter(document);
    const skipped = [index ?? [], footer ? { start: footer.line, end: footer.line + 1 } : []].flat();
    return {
      ...measureFile(file, document),
      summary: summaryOf(document, skipped),
      footer,
      checkpoints: index?.bullets.map(({ name }) => name) ?? [],
      pointerTargets: [...new Set(findPointers(document, index).map(({ target }) => target))],
      mentions: findMentions(file.text),
      faults: findIndexFaults(document, file.text),
      foreignEncoding:
        file.encodingWarning || file.form.encoding === 'utf-8' ? undefined : `it is in ${file.form.encoding}`,
    };
  },
};

export function measureFile({ raw, form }: TextFile, document?: MarkdownDocument): MemoryLoad {
  // To Claude Code a lone CR is no line break, so the line numbers of our document do not apply.
  return measureMemory(raw, form.lineEnd === '\r' ? undefined : document);
}

function summaryOf(document: MarkdownDocument, skipped: readonly LineRange[]): string | undefined {
  const lead = document.blocks.find(
    (block) => isProse(block) && !skipped.some((range) => contains(range, block.start)),
  );
  const source = lead ? contentOf(document, lead) : titleOf(document)?.title;
  return source && shorten(maskSecrets(plainText(source)), SUMMARY_LENGTH);
}

/** `undefined` when MEMORY.md is missing, or cannot be read, which is then reported. */
export function readMemory({ files, problems, memoryPath }: Workspace): Parsed<MemoryFacts> | undefined {
  return problems.attempt(() => files.parse(memoryParser, memoryPath));
}

/** True if MEMORY.md exists but cannot be read. Rules must then not assume that it lacks a reference. */
export function isMemoryUnreadable({ files, memoryPath }: Workspace): boolean {
  try {
    files.parse(memoryParser, memoryPath);
    return false;
  } catch {
    return true;
  }
}

export function isCompressionDue({ lines, size }: Extent, settings: Settings): boolean {
  return lines > settings['memory.compressAtLines'] || size > settings['memory.compressAtSize'];
}
