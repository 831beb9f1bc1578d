import { useMemo, useState } from 'react';
import { describeError } from '../../../platform/errors.ts';
import type { Snapshot } from '../snapshot.ts';
import { type Item, isItem, type Row } from '../types.ts';
import { type SlowSearch, useSlowSearch } from './use-slow-search.ts';

export type ListSource = {
  readonly rows: (snapshot: Snapshot) => Row[];
  /** A search of the view's own. Its results come before the rows that the filter matches. */
  readonly search?: (snapshot: Snapshot, words: string) => Item[];
  /** The same, for a search that typing must not wait for. */
  readonly slowSearch?: SlowSearch;
};

/** An item to move the cursor to. Each request is a new object. */
export type Target = { readonly itemId?: string };

export type List = ReturnType<typeof useList>;

/** A view's rows with their cursor, filter and selection. Without a snapshot it reads nothing, and keeps those. */
export function useList(snapshot: Snapshot | undefined, source: ListSource, target?: Target) {
  const { rows: read, search, slowSearch } = source;
  const [filter, setFilter] = useState('');
  const [cursor, setCursor] = useState<{ id?: string; index: number }>({ index: 0 });
  const [choices, setChoices] = useState<ReadonlyMap<string, boolean>>(new Map());
  const [reachedTarget, setReachedTarget] = useState<Target>();

  const all = useMemo((): { rows: Row[]; failure?: string } => {
    try {
      return { rows: snapshot ? read(snapshot) : [] };
    } catch (error) {
      return { rows: [], failure: describeError(error) };
    }
  }, [snapshot, read]);

  const answer = useSlowSearch(snapshot, filter, slowSearch);
  const [answeredWords, setAnsweredWords] = useState('');
  const rows = useMemo((): Row[] => {
    if (!snapshot || all.failure || filter.trim() === '') return all.rows;
    return matching(all.rows, filter, search?.(snapshot, filter) ?? answer.items);
  }, [snapshot, all, filter, search, answer]);

  // The cursor follows its item through a refresh. If the item is gone, the cursor stays at the same height.
  const items = rows.filter(isItem);
  const found = items.findIndex(({ id }) => id === cursor.id);
  const index = found >= 0 ? found : Math.min(cursor.index, items.length - 1);
  const current = items[index];
  if (snapshot && target && target !== reachedTarget) {
    setReachedTarget(target);
    setFilter('');
    setCursor({ ...cursor, id: target.itemId ?? cursor.id });
  } else if (answer.words !== answeredWords) {
    setAnsweredWords(answer.words);
    if (answer.words) setCursor({ index: 0 });
  } else if (current && (current.id !== cursor.id || index !== cursor.index)) setCursor({ id: current.id, index });

  const isSearching = slowSearch !== undefined && filter !== '' && answer.words !== filter;
  const isSelected = ({ id, startsSelected = false }: Item): boolean => choices.get(id) ?? startsSelected;
  return {
    rows,
    items,
    current,
    index,
    filter,
    failure: all.failure ?? answer.failure,
    isSearching,
    /** The item under the cursor, or if the search is behind the typing, the best one for all that was typed. */
    async chosen(): Promise<Item | undefined> {
      if (!isSearching || !snapshot || !slowSearch) return current;
      return matching(all.rows, filter, await slowSearch(snapshot, filter))[0];
    },
    isSelected,
    toggle: () => current && setChoices(new Map(choices).set(current.id, !isSelected(current))),
    // No upper limit is set here, since the rows may still be loading.
    move: (by: number) => setCursor({ index: Math.max(0, index + by) }),
    setFilter(text: string) {
      setFilter(text);
      // The best result of a search comes first.
      if (search && text) setCursor({ index: 0 });
    },
  };
}

/** What a search found, and then the other rows that hold every word. */
function matching(rows: readonly Row[], filter: string, found: readonly Item[]): Item[] {
  const words = filter.toLowerCase().split(/\s+/).filter(Boolean);
  const foundIds = new Set(found.map(({ id }) => id));
  const matches = ({ id, text }: Item) => !foundIds.has(id) && words.every((word) => text.toLowerCase().includes(word));
  return [...found, ...rows.filter(isItem).filter(matches)];
}

/** The first row to draw. The list scrolls no further than is needed to show the cursor and its neighbours. */
export function useScrollTop({ rows, current }: List, height: number): number {
  const [top, setTop] = useState(0);
  if (!current) return 0;
  const at = rows.indexOf(current);
  const margin = height > 2 ? 1 : 0;
  const wanted = Math.max(0, Math.min(Math.max(top, at + margin + 1 - height), at - margin, rows.length - height));
  if (wanted !== top) setTop(wanted);
  return wanted;
}
