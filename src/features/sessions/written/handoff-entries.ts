import { matchCheckbox } from '../../../platform/markdown/checkboxes.ts';
import type { Block, MarkdownDocument } from '../../../platform/markdown/document.ts';
import { unescapeLines } from '../../../platform/markdown/escape.ts';
import { linesOf } from '../../../platform/markdown/lines.ts';
import { blocksIn, contentOf, headingAt, isProse, type Section } from '../../../platform/markdown/sections.ts';
import { oneLine } from '../../../platform/text/printable.ts';
import { PLACEHOLDER } from './labels.ts';

const NUMBERED = /^\W*(\d+[.):]|(priority|step|option|task) ?\w\b|P\d\b)/i;
const DONE = /^(~~.*~~|✅|✔|☑)|✅\s*((done|completed?)\W*)?$/i;

/** The entries of a section: its numbered subheadings, else its list items, else its table's rows or its paragraphs. */
export function entriesOf(document: MarkdownDocument, { body }: Section): string[] {
  const blocks = blocksIn(document, body);
  const ofKind = (kind: Block['kind']): Block[] => blocks.filter((block) => block.kind === kind);
  const headings = ofKind('heading').map(({ start }) => headingAt(document, start)?.title ?? '');
  // "Priority 1" alone names no step.
  const steps = headings.filter((title) => NUMBERED.test(title) && title.replace(NUMBERED, '').length > 14);
  // A paragraph beside a list leads into it, unless it is a whole sentence at the top.
  const isEntry = (block: Block): boolean =>
    block.kind === 'item' ||
    (isProse(block) &&
      (ofKind('item').length === 0 || (block === blocks[0] && /^[^:：]*[.。!]$/.test(wordingOf(document, block)))));
  const texts = blocks.filter(isEntry).map((block) => wordingOf(document, block));
  const rows = ofKind('table').flatMap((table) => linesOf(document.lines, table).slice(2).map(rowText));
  const entries = steps.length > 1 ? steps.map((title) => title.replace(/^\W*\d+[.):] */, '')) : texts;
  return (entries.length > 0 ? entries : rows).flatMap((entry) => {
    const box = matchCheckbox(entry);
    const text = (box?.text ?? entry).replaceAll(/\*\*(?=\S)([^*`]+)\*\*/g, '$1');
    return box?.isDone || text === '' || DONE.test(text) || PLACEHOLDER.test(text) ? [] : [text];
  });
}

/** Not plain text, which would spoil commands and paths. The details below an item are left out, unless it leads to them. */
function wordingOf(document: MarkdownDocument, block: Block): string {
  const [first = '', ...details] = unescapeLines(contentOf(document, block)).split(/\n+(?:[-*+]|\d+[.)]) /);
  const leadsOn = /[:：]\W*$/.test(first) && details.length > 0;
  return oneLine(leadsOn ? `${first} ${details.join('; ')}` : first);
}

function rowText(row: string): string {
  const cells = row.split('|').map((cell) => cell.trim());
  return cells.filter((cell) => cell.length > 2).join(' — ');
}
