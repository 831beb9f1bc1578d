import type { Workspace } from '../../core/workspace/workspace.ts';
import { frontmatterLength } from '../../platform/markdown/frontmatter.ts';
import type { WeightedTerm } from '../../platform/search/identifiers.ts';
import { rankNotes, type Scores } from '../../platform/search/rank-notes.ts';
import { type Place, Shelf } from '../../platform/search/shelf.ts';
import { type Documents, type Note, readNotesAndSpecs } from './documents.ts';
import { indexLinesOf } from './index-lines.ts';
import { type Ranked, searchTextOf, Weights, withSuccessors } from './ranking.ts';
import type { KnowledgeRecord } from './record.ts';
import { liveRecords, type Store } from './store.ts';

/** A record, or a note with its best section as the record. */
export type Match = Ranked & { readonly note?: Note };

export type Matches = { readonly matches: readonly Match[]; readonly terms: readonly WeightedTerm[] };

type Filter = (record: KnowledgeRecord) => boolean;

type Options = { readonly passes?: Filter; readonly usesSynonyms?: boolean };

/** `section` is what to show if the passage is its note's best. */
type Passage = Place & { readonly text: string; readonly section?: KnowledgeRecord };

/** What the other wordings add to the one that fits a match best. */
const AGREEMENT_WEIGHT = 0.5;

const shelfWeights = new WeakMap<Shelf<KnowledgeRecord>, Weights>();
const storeShelves = new WeakMap<Store, Shelf<KnowledgeRecord>>();
const documentShelves = new WeakMap<Documents, readonly [Shelf<KnowledgeRecord>, Shelf<Passage>]>();

function shelvesOf(
  store: Store,
  documents: Documents,
): [Shelf<KnowledgeRecord>, Shelf<KnowledgeRecord>, Shelf<Passage>] {
  const records = storeShelves.get(store) ?? new Shelf(liveRecords(store), searchTextOf);
  storeShelves.set(store, records);
  const written = documentShelves.get(documents) ?? shelve(documents);
  documentShelves.set(documents, written);
  return [records, ...written];
}

function shelve({ notes, specs }: Documents): [Shelf<KnowledgeRecord>, Shelf<Passage>] {
  const indexLines = indexLinesOf(notes);
  const passages = notes.flatMap((note, at) => passagesOf(note, at, indexLines.get(note.path) ?? []));
  const requirements = specs.filter(({ kind }) => kind !== 'rule');
  return [new Shelf(requirements, searchTextOf), new Shelf(passages, ({ text }) => text, passages)];
}

function passagesOf(
  { name, lines, head, loose, parts, sections }: Note,
  note: number,
  indexLines: readonly string[],
): Passage[] {
  // The names of frontmatter fields are the same in every note, so only their values are searched.
  const textAt = (line: number): string => (lines[line] ?? '').replace(/^\s*[a-z_-]+:(?=\s|$)/, '');
  // A topic file's name is often repeated in its frontmatter, and should not count twice.
  const headLines = head.map(textAt);
  const about = [headLines.some((line) => line.trim() === name) ? '' : name, ...headLines, ...indexLines];
  const bodyStart = frontmatterLength(lines);
  let placed = 0;
  const body = sections.map((section, index): Passage => {
    const from = placed;
    const until = index === sections.length - 1 ? Infinity : (parts[index]?.start ?? 0);
    while ((loose[placed] ?? Infinity) < until) placed++;
    // A note with no body shows its frontmatter, which is searched already.
    const own = (parts[index]?.start ?? 0) < bodyStart ? [] : [section.key, section.content];
    const text = [...loose.slice(from, placed).map(textAt), ...own].join('\n');
    return { note, isHead: false, text, section };
  });
  return [{ note, isHead: true, text: about.join('\n') }, ...body];
}

/** Searches the records and the workspace's Markdown for each wording, and merges what it finds. In no order. */
export function findMatches(
  workspace: Workspace,
  store: Store,
  wordings: readonly string[],
  { passes = () => true, usesSynonyms = true }: Options = {},
): Matches {
  const documents = readNotesAndSpecs(workspace);
  const shelves = shelvesOf(store, documents);
  const [records, specs, passages] = shelves;
  const time = workspace.now.getTime();
  const rankings = wordings.map((wording) => rankNotes(shelves, wording, usesSynonyms));
  const lists = rankings.map(({ scores: [ofRecords, ofSpecs, ofNotes] }): Match[] => {
    const found = recordMatches(records, ofRecords, time).concat(recordMatches(specs, ofSpecs, time));
    return found.concat(noteMatches(documents.notes, passages, ofNotes, passes));
  });
  const matches: Match[] = withSuccessors(store, merge(lists));
  return { matches: matches.filter(({ record }) => passes(record)), terms: rankings.flatMap(({ terms }) => terms) };
}

function recordMatches(shelf: Shelf<KnowledgeRecord>, scores: Scores | undefined, time: number): Match[] {
  const { items } = shelf.corpus;
  const weights = shelfWeights.get(shelf) ?? new Weights(items.length);
  shelfWeights.set(shelf, weights);
  const matches: Match[] = [];
  for (let index = 0; index < items.length; index++) {
    const score = (scores?.notes[index] ?? 0) + (scores?.passages[index] ?? 0);
    const record = score > 0 && items[index];
    if (record) matches.push({ record, score: score * weights.of(record, index, time) });
  }
  return matches;
}

function noteMatches(
  notes: readonly Note[],
  shelf: Shelf<Passage>,
  scores: Scores | undefined,
  passes: Filter,
): Match[] {
  const best = new Map<number, Match>();
  shelf.corpus.items.forEach(({ note, section }, passage) => {
    const own = scores?.notes[note];
    if (!own || !section) return;
    const score = own + (scores.passages[passage] ?? 0);
    if (score > (best.get(note)?.score ?? 0) && passes(section))
      best.set(note, { record: section, score, note: notes[note] });
  });
  return [...best.values()];
}

/** Each wording's scores are scaled to the same best, so that a long wording does not drown a short one. */
function merge(lists: readonly Match[][]): Match[] {
  if (lists.length === 1) return lists[0] ?? [];
  const tops = lists.map((list) => list.reduce((top, { score }) => Math.max(top, score), 0));
  const merged = new Map<object, { match: Match; highest: number; total: number }>();
  lists.forEach((list, index) => {
    const scale = Math.max(...tops) / (tops[index] ?? 1);
    for (const match of list) {
      const score = match.score * scale;
      const known = merged.get(match.note ?? match.record);
      if (!known) merged.set(match.note ?? match.record, { match, highest: score, total: score });
      else Object.assign(known, { total: known.total + score }, score > known.highest && { match, highest: score });
    }
  });
  return [...merged.values()].map(({ match, highest, total }) => ({
    ...match,
    score: highest + AGREEMENT_WEIGHT * (total - highest),
  }));
}
