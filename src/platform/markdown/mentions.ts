import { basename, dirname } from 'node:path';

const MAX_MENTION_LENGTH = 200;
const FILE_WORD = /[\w.-]/;
const QUOTED_STEM = /(?:`|\*\*|\[|^[-*] )([a-z0-9]{1,40}(?:[_-][a-z0-9]{1,40}){1,12})(?=`|\*\*|\]|:| [—–-])/gim;
const PATTERN = /(?<![\w./-])[\w./-]{0,100}[/_-](?:\*\*\/)?\*[\w-]{0,40}\.md\b/g;
/** `docs/*.md` is about other files, and `.claude/**` about none in particular. */
const NARROW = /(^|\/)context\/|^[\w-]+\*/;
const WILDCARD = /(\*\*\/)?\*/;
const CONTEXT_FOLDER = /\.claude\/context\/((?:[\w-]+\/)+)?(?![\w*<{[/-])/g;
const READS = /\b(read|load|consult|refer|check|see|look|browse|search)/i;
const WRITES = /\b(move|write|save|put|create|overflow|delete|orphan|compress)/i;

/**
 * Every place where a text may name a Markdown file, in any form: a link, a path in backticks or prose, `[[name]]`.
 * Names can hold spaces and prose does not mark where they start, so a mention is the text leading up to `.md`.
 */
export function findMentions(text: string): string[] {
  const mentions = new Set<string>();
  let previousEnd = 0;
  for (const match of text.matchAll(/\.md(?![\w-])/gi)) {
    const lead = text.slice(Math.max(previousEnd, match.index - MAX_MENTION_LENGTH), match.index + 3);
    const start = Math.max(lead.lastIndexOf('\n') + 1, lead.lastIndexOf('`') + 1, lead.lastIndexOf('](') + 1);
    mentions.add(normalize(lead.slice(start)));
    previousEnd = match.index + 3;
  }
  for (const match of text.matchAll(/\[\[([^[\]|#\n]{1,200})/g)) mentions.add(normalize(`${match[1]?.trim()}.md`));
  // A path into one of the workspace's folders is clear even without its ending.
  for (const match of text.matchAll(/\b(?:context|research)\/[\w-]+(?![\w/-]|\.\w)/g))
    mentions.add(normalize(`${match[0]}.md`));
  return [...mentions];
}

/**
 * What leads a reader to a file without spelling out its name: `price_rules` in backticks or bold, a pattern such as
 * `feedback_*.md`, or a folder. Each is given as the end of a path, with `*` for any text.
 */
export function findLooseMentions(text: string): string[] {
  const stems = [...text.matchAll(QUOTED_STEM)].map((match) => `${match[1]}.md`);
  const patterns = text.includes('.md') ? [...text.matchAll(PATTERN)].map(([pattern]) => pattern) : [];
  const folders = text.includes('context/') ? text.split('\n').flatMap(foldersIn) : [];
  const all = [
    ...stems,
    ...patterns.filter((pattern) => NARROW.test(pattern)).map((pattern) => pattern.replace(WILDCARD, '*')),
    ...folders,
  ];
  return [...new Set(all.map(normalize))];
}

/** Instructions also name the context folder as the place to write to, which sends nobody to what is in it. */
function foldersIn(line: string): string[] {
  const isForReading = READS.test(line) && !WRITES.test(line);
  return [...line.matchAll(CONTEXT_FOLDER)].flatMap(([, below]) => {
    if (below || isForReading) return [`context/${below ?? ''}*`];
    return ['context/readme.md', 'context/index.md'];
  });
}

function normalize(mention: string): string {
  const decoded = mention.includes('%') ? mention.replace(/(%[0-9a-f]{2})+/gi, decodeLeniently) : mention;
  return decoded.replaceAll('\\_', '_').replaceAll('\\', '/').normalize('NFC').toLowerCase();
}

function decodeLeniently(escapes: string): string {
  return Buffer.from(escapes.replaceAll('%', ''), 'hex').toString('utf8');
}

function lastWord(text: string): string {
  return /[\w.-]*$/.exec(text.slice(-100))?.[0].replace(/^[_.-]+(?!md$)/, '') ?? '';
}

export class MentionIndex {
  private readonly byLastWord = new Map<string, string[]>();
  private readonly looseNames = new Set<string>();
  private readonly patterns = new Set<string>();

  addLoose(mentions: readonly string[]): this {
    for (const mention of mentions) (/[*/]/.test(mention) ? this.patterns : this.looseNames).add(mention);
    return this;
  }

  add(mentions: readonly string[]): this {
    for (const mention of mentions) {
      const word = lastWord(mention);
      const known = this.byLastWord.get(word);
      if (known) known.push(mention);
      else this.byLastWord.set(word, [mention]);
    }
    return this;
  }

  names(path: string): boolean {
    const name = normalize(basename(path));
    return this.spellsOut(path, name) || this.looseNames.has(name) || this.hasPatternFor(normalize(path));
  }

  private hasPatternFor(path: string): boolean {
    return [...this.patterns].some((pattern) => {
      const [start = '', end] = pattern.split('*');
      return end === undefined ? path.endsWith(`/${start}`) : path.includes(`/${start}`) && path.endsWith(end);
    });
  }

  /** A mention with a folder must name the file's own: `docs/api.md` is not `context/api.md`. */
  private spellsOut(path: string, name: string): boolean {
    return (this.byLastWord.get(lastWord(name)) ?? []).some((mention) => {
      if (!mention.endsWith(name)) return false;
      const lead = mention.slice(0, -name.length);
      if (!lead.endsWith('/')) return !FILE_WORD.test(name.charAt(0)) || !/[a-z0-9][_.-]*$/.test(lead);
      return lead.endsWith(`${normalize(basename(dirname(path)))}/`) || /(^|[^\w.])\.\/$/.test(lead);
    });
  }
}
