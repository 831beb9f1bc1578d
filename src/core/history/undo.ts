import { isEmptyChange } from '../../platform/changes/change.ts';
import type { Journal } from '../../platform/changes/journal.ts';
import { WsError } from '../../platform/errors.ts';
import { type DraftWorkspace, displayPath, type Edit, type Outcome } from '../workspace/workspace.ts';
import { journalOf, StuckUndo } from './commit.ts';
import type { FileRule } from './file-rule.ts';
import { findEntry, type HistoryItem, readHistory } from './history.ts';
import { automaticChangesOver, laterChanges, movedFrom } from './later-changes.ts';
import { Obstacle, revertEdits } from './revert-edits.ts';

type Undone = Outcome & { readonly undoes: number; readonly alsoUndoes?: readonly number[] };

/** Reverts the user's last change, or the one with this id. Undoing an undo makes the change again. */
export function revertChange(rules: readonly FileRule[], id?: number): Edit<Undone> {
  return (workspace) => {
    const undoing = new Undoing(workspace, rules);
    return id === undefined ? undoing.last() : undoing.byId(id);
  };
}

const named = ({ id, description }: HistoryItem): string => `${id} ("${description}")`;

class Undoing {
  private readonly history: readonly HistoryItem[];
  private readonly journal: Journal;

  constructor(
    private readonly workspace: DraftWorkspace,
    private readonly rules: readonly FileRule[],
  ) {
    this.history = readHistory(workspace);
    this.journal = journalOf(workspace);
  }

  async byId(id: number): Promise<Undone> {
    const { description, kind } = findEntry(this.journal, id);
    const item = this.history.find((candidate) => candidate.id === id);
    if (!item || item.undone)
      throw new WsError('refused', `Change ${id} is undone already`, 'To make it again, undo its undo.');
    const [, verb, subject = description] = /^(Undid|Redid): (.*)/.exec(description) ?? [];
    const result = await this.attempt(item);
    if (result instanceof WsError) throw result;
    return { description: `${kind === 'undo' && verb === 'Undid' ? 'Redid' : 'Undid'}: ${subject}`, ...result };
  }

  /** A change that cannot be undone is refused once, so that nobody loses an earlier one by surprise, then passed over. */
  async last(): Promise<Undone> {
    const open = this.history.filter(({ undone }) => !undone);
    const own = open.filter(({ kind }) => kind === 'change');
    const candidates = own.length > 0 ? own : open.filter(({ kind }) => kind === 'automatic');
    const refusals: WsError[] = [];
    for (const [position, item] of candidates.entries()) {
      const result = await this.attempt(item);
      if (!(result instanceof WsError)) {
        const passed = candidates.slice(0, position).map(({ id }) => id);
        const notes = position > 0 ? [`Passed over what cannot be undone: change ${passed.join(', ')}.`] : [];
        return { ...result, description: `Undid: ${item.description}`, notes: [...notes, ...result.notes] };
      }
      refusals.push(result);
      if (this.journal.isStuck(item.id)) continue;
      const next = candidates[position + 1];
      const onward = next ? ` Undo again to pass over it, to change ${named(next)}.` : '';
      throw new WsError('refused', result.message, result.hint + onward, { cause: new StuckUndo(item.id) });
    }
    throw refusals[0] ?? new WsError('not-found', 'There is nothing to undo');
  }

  /** Tries the change alone, and then together with the automatic changes that were made on top of it. */
  private async attempt(item: HistoryItem): Promise<(Omit<Undone, 'description'> & { notes: string[] }) | WsError> {
    const later = laterChanges(this.history, item.id);
    const automatic = automaticChangesOver(later, item.files);
    const manual = later.filter((one) => !automatic.includes(one));
    let [along, result] = [[] as HistoryItem[], await this.revertAll([item], later)];
    if (result instanceof Obstacle && automatic.length > 0)
      [along, result] = [automatic, await this.revertAll([...automatic, item], manual)];
    if (result instanceof Obstacle) return this.refusal(item, result, manual);
    const notes = [
      ...along.map((one) => `The automatic change ${named(one)} was made on top of it, and is undone too.`),
      ...result.map((path) => `${displayPath(this.workspace, path)} was edited since; those edits are kept.`),
    ];
    return { undoes: item.id, alsoUndoes: along.length > 0 ? along.map(({ id }) => id) : undefined, notes };
  }

  private async revertAll(
    items: readonly HistoryItem[],
    staying: readonly HistoryItem[],
  ): Promise<string[] | Obstacle> {
    const { workspace, journal, rules } = this;
    const changeOf = ({ id }: HistoryItem): ReturnType<Journal['changeOf']> => journal.changeOf(findEntry(journal, id));
    const revertOne = (item: HistoryItem): string[] => {
      const change = changeOf(item);
      for (const later of staying.filter(
        ({ id, files }) => id > item.id && files.some((f) => item.files.includes(f)),
      )) {
        const path = movedFrom(change, changeOf(later));
        if (path) throw new Moved(path, later);
      }
      return revertEdits(workspace, rules, change);
    };
    try {
      return await workspace.files.transaction(() => {
        const merged = [...new Set(items.flatMap(revertOne))];
        if (!isEmptyChange(workspace.files.toChange())) return merged;
        throw new Obstacle(items.at(-1)?.files[0] ?? workspace.root, 'no longer holds anything of it');
      });
    } catch (error) {
      if (error instanceof Obstacle) return error;
      throw error;
    }
  }

  private refusal({ id }: HistoryItem, obstacle: Obstacle, later: readonly HistoryItem[]): WsError {
    const { path, message } = obstacle;
    // A change that only edited a file is not the reason why it is gone.
    const isGone = !this.workspace.files.exists(path);
    const explains = (item: HistoryItem): boolean =>
      findEntry(this.journal, item.id).edits.some((edit) => edit.path === path && (!isGone || edit.after === null));
    const blocker = obstacle instanceof Moved ? obstacle.by : later.find(explains);
    const advice = blocker
      ? `The later change ${named(blocker)} is in the way; "claude-ws undo ${blocker.id}" reverts that.`
      : `"claude-ws history ${id}" shows the old text.`;
    const cause = `Cannot undo change ${id}: ${displayPath(this.workspace, path)} ${message}`;
    return new WsError('refused', cause, `Nothing was changed. ${advice}`);
  }
}

class Moved extends Obstacle {
  constructor(
    path: string,
    readonly by: HistoryItem,
  ) {
    super(path, 'has had text of it moved to another file since');
  }
}
