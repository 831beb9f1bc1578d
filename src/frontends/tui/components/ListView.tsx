import type { ReactNode } from 'react';
import { type Press, useCommands } from '../hooks/use-commands.ts';
import { type ListSource, type Target, useList, useScrollTop } from '../hooks/use-list.ts';
import { useScreen } from '../hooks/use-screen.ts';
import type { Snapshot } from '../snapshot.ts';
import { line } from '../text/lines.ts';
import { pageOf } from '../text/wrap.ts';
import { type Action, type Item, isItem, type Row, type Size } from '../types.ts';
import { offerInstall, offerSetUp } from '../views/setup-actions.ts';
import { FilterField, KeyHints } from './Footer.tsx';
import { Layout } from './Layout.tsx';
import { innerSize, Panel, splitSize } from './Panel.tsx';
import { PreviewPanel } from './PreviewPanel.tsx';
import { Divider, Lines, ListRow } from './rows.tsx';
import { Text } from './Text.tsx';

export type ViewProps = {
  readonly name: string;
  /** The other views stay mounted and draw nothing, so that they keep their cursor and filter. */
  readonly isActive: boolean;
  readonly size: Size;
  readonly target?: Target;
};

type Props = ViewProps &
  ListSource & {
    /** Says what belongs here, and which key makes one. */
    readonly empty?: string;
    /** With this, Enter in the filter runs the item's first action, and this is its word in the footer. */
    readonly enterVerb?: string;
    /** What can be done whichever row the cursor is on. */
    readonly actions?: (snapshot: Snapshot, selected: readonly Item[]) => Action[];
  };

/** A list with a cursor and a filter, the preview of the item under the cursor, and the keys for its actions. */
export function ListView({ name, isActive, size, target, empty = '', enterVerb, ...view }: Props): ReactNode {
  const { snapshot, ui, dialog, scopes, isZoomed } = useScreen();
  const list = useList(isActive ? snapshot : undefined, view, target);
  const { current, filter, items } = list;
  const [listSize, previewSize] = current ? splitSize(size, Math.min(list.rows.length, size.rows / 2 - 2)) : [size];
  const { columns, rows: height } = innerSize(listSize);
  const top = useScrollTop(list, height);

  const actions = isActive
    ? [...(current?.actions?.(list.toggle) ?? []), ...(view.actions?.(snapshot, items.filter(list.isSelected)) ?? [])]
    : [];
  async function runFirstAction(): Promise<unknown> {
    const [first] = (await list.chosen())?.actions?.(list.toggle) ?? [];
    if (!first || first.disabled) return ui.say(first?.disabled || 'Nothing matches.', 'hint');
    return first.run(ui);
  }
  const moveBy = (rows: number) => (press: Press) => list.move(press.step * rows);
  const moves = { move: moveBy(1), moveTen: moveBy(10), moveToEnd: moveBy(Infinity) };
  useCommands(isActive ? scopes : [], {
    ...(!isZoomed && { ...moves, back: () => list.setFilter('') }),
    runAction({ shortcut, ifMissing = '' }) {
      const action = actions.find((candidate) => candidate.shortcut === shortcut);
      if (action) ui.run(action);
      else ui.say(ifMissing, 'hint');
    },
    setUp: () => offerSetUp(ui),
    installHooks: () => offerInstall(ui),
    keepFilter: () => ui.run({ run: () => {} }),
    chooseMatch: () => ui.run({ run: () => enterVerb && runFirstAction() }),
    listActions() {
      if (actions.length > 0) ui.menu('Actions', actions);
      else ui.say('There is nothing to act on here.', 'hint');
    },
  });
  if (!isActive) return null;

  const drawRow = (row: Row, at: number): ReactNode =>
    isItem(row) ? (
      <ListRow key={at} isCurrent={row === current} columns={columns} right={row.detail}>
        {row.startsSelected !== undefined && <CheckBox isChecked={list.isSelected(row)} />}
        {row.label}
      </ListRow>
    ) : (
      <Divider key={at} title={row.divider} isAlarm={row.isAlarm} columns={columns} />
    );
  const noMatch = list.isSearching ? 'Searching…' : `Nothing matches "${filter}". Esc clears the filter.`;
  const whyEmpty = list.failure ?? (filter ? noMatch : empty);
  const words = enterVerb ? { filter: 'search', chooseMatch: enterVerb, keepFilter: 'keep' } : {};
  const footer =
    dialog?.kind === 'filter' ? (
      <FilterField filter={filter} onChange={list.setFilter} words={words} columns={size.columns - 1} />
    ) : (
      <KeyHints actions={actions} words={words} columns={size.columns - 1} />
    );
  const title = filter ? `${name} /${filter}` : name;
  const note = current && (list.isSearching ? 'searching…' : `${list.index + 1} of ${items.length}`);
  const shownSize = isZoomed ? size : previewSize;
  return (
    <Layout size={size} itemPreview={current?.preview} footer={footer}>
      {!isZoomed && (
        <Panel size={listSize} title={title} note={note} isActive>
          {list.rows.slice(top, top + height).map(drawRow)}
          {!current && <Lines lines={pageOf([line(whyEmpty)], columns, height).lines} />}
        </Panel>
      )}
      {shownSize && <PreviewPanel key={current?.id} preview={current?.preview} size={shownSize} isActive={isZoomed} />}
    </Layout>
  );
}

function CheckBox({ isChecked }: { isChecked: boolean }): ReactNode {
  return isChecked ? <Text color="green">◉ </Text> : <Text dimColor>○ </Text>;
}
