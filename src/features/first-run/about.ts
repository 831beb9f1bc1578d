import { join } from 'node:path';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { plainText } from '../../platform/markdown/inline.ts';
import { readDocument } from '../../platform/markdown/read-document.ts';
import type { Part } from './find-parts.ts';
import type { TreeSample } from './sample-tree.ts';

const MAX_LENGTH = 300;
const INTRODUCTION = /about|overview|introduction|description|what is|summary|purpose|概要|简介|簡介|소개|개요/i;
/** What project generators write. Nothing else in such a README is about the project either. */
const BOILERPLATE =
  /bootstrapped with|this template (provides|should)|generated (with|using|by)|a new flutter|a starting point for|description here|everything you need to build|this readme would|laravel is a web/i;
const INSTRUCTION =
  /^(todo|note|warning|important|see|click|run|install|read|copyright|created by)\b|\blicen[cs]e[ds]?\b.*\bunder\b|\bunder\b.*\blicen[cs]e|[:：]$/i;
const LINK = /!?\[(?:[^[\]]|\[[^[\]]*\])*\](?:\([^()]*\)|\[[^[\]]*\])|<a\b.*?<\/a>|https?:\S+/g;

/** What the project says that it is, from a manifest at the top or from the start of its README. */
export function aboutProject(workspace: Workspace, parts: readonly Part[], tree: TreeSample): string | undefined {
  const described = parts.flatMap(({ folder, description }) => (folder === '' && description) || []);
  const paragraphs = readmeLeads(workspace, tree);
  const lead = paragraphs.some((text) => BOILERPLATE.test(text)) ? [] : paragraphs.filter(isProse).slice(0, 1);
  // The manifest at the top of a monorepo tends to describe the workspace, not the product.
  const texts = parts.some(({ folder }) => folder !== '') ? [...lead, ...described] : [...described, ...lead];
  const text = texts.find(isDescription);
  return text && wholeSentences(plainText(text.replace(/\[([^[\]]+)\]\[[^[\]]*\]/g, '$1')));
}

function readmeLeads({ files, root, problems }: Workspace, tree: TreeSample): string[] {
  const name = tree.get('')?.find((file) => /^readme(\.md|\.txt)?$/i.test(file));
  const readme = name ? problems.attempt(() => readDocument(files, join(root, name))) : undefined;
  if (!readme) return [];
  const { blocks, headings, lines } = readme;
  const end = headings.slice(1).find(({ title }) => !INTRODUCTION.test(title))?.start ?? lines.length;
  return blocks
    .filter(({ kind, start }) => (kind === 'paragraph' || kind === 'quote') && start < end)
    .map((block) =>
      lines
        .slice(block.start, block.end)
        .map((line) => line.replace(/^\s*>|\\$/g, '').trim())
        .join(' ')
        .slice(0, 2000),
    );
}

function isDescription(text: string): boolean {
  const plain = plainText(text);
  return plain !== '' && !INSTRUCTION.test(plain) && !BOILERPLATE.test(plain);
}

/** Not badges, links, an alert or a label. */
function isProse(text: string): boolean {
  const own = text.replace(LINK, '').replace(/[^\p{L}]/gu, '');
  const isRowOfLinks = own.length < 8 || (text.match(LINK) !== null && own.length < 20);
  const isLabel = /^\*\*([^*]{1,30}(:\*\*|\*\*:)|(Why|What|How) [^*]*\*\*$)/.test(text);
  return !isRowOfLinks && !isLabel && !/^(\[?!\[|\[!|<)/.test(text.trim());
}

function wholeSentences(text: string): string {
  return text.length <= MAX_LENGTH ? text : (/^.*(?:[.!?](?= )|。)/.exec(text.slice(0, MAX_LENGTH))?.[0] ?? text);
}
