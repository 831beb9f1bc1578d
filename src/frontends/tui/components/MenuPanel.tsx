import SelectInput, { type ItemProps } from 'ink-select-input';
import { type ReactNode, useState } from 'react';
import { widthOf } from '../../text-width.ts';
import { useCommands } from '../hooks/use-commands.ts';
import { useScreen } from '../hooks/use-screen.ts';
import { bindingsIn } from '../keys/key-table.ts';
import { line } from '../text/lines.ts';
import { pageOf } from '../text/wrap.ts';
import type { Action, Menu, Preview, Size } from '../types.ts';
import { innerSize, Panel, splitSize } from './Panel.tsx';
import { PreviewPanel } from './PreviewPanel.tsx';
import { Lines, ListRow } from './rows.tsx';
import { Text } from './Text.tsx';

type Props = {
  readonly menu: Menu;
  readonly size: Size;
  /** Shown beside an action that has no preview of its own. */
  readonly itemPreview?: Preview;
};

/** A menu, and beside it what the highlighted action would do. The opening question is the menu alone. */
export function MenuPanel({ menu: { kind, title, actions }, size, itemPreview }: Props): ReactNode {
  const { ui, scopes } = useScreen();
  const firstEnabled = actions.findIndex(({ disabled }) => !disabled);
  const [index, setIndex] = useState(Math.max(0, firstEnabled));
  const action = actions[index];
  // SelectInput's `onSelect` also fires for the digits, which here go to the views.
  useCommands(scopes, { choose: () => action && ui.run(action) });

  // A title that is too long for the border goes inside.
  const titleLinesIn = (panel: Size) => {
    const { columns, rows } = innerSize(panel);
    const fits = widthOf(title) <= panel.columns - 4;
    return fits ? [] : pageOf([line(title, { bold: true })], columns, Math.max(0, rows - 1)).lines;
  };
  const [menuSize, previewSize] =
    kind === 'question' ? [size] : splitSize(size, actions.length + titleLinesIn(size).length);
  const titleLines = titleLinesIn(menuSize);
  const { columns, rows } = innerSize(menuSize);
  const limit = Math.max(1, rows - titleLines.length);
  const note = actions.length > limit && `${index + 1} of ${actions.length}`;
  const whyNot = action?.disabled;
  const preview = whyNot ? { title: 'Not now', lines: () => [line(whyNot)] } : (action?.preview ?? itemPreview);
  return (
    <>
      <Panel size={menuSize} title={titleLines.length > 0 ? undefined : title} note={note} isActive>
        <Lines lines={titleLines} />
        <SelectInput
          items={actions.map((action, value) => ({ label: action.label, value, action, columns }))}
          initialIndex={index}
          limit={limit}
          indicatorComponent={NoIndicator}
          itemComponent={Entry}
          onHighlight={({ value }) => setIndex(value)}
        />
      </Panel>
      {previewSize && <PreviewPanel key={index} preview={preview} size={previewSize} />}
    </>
  );
}

const NoIndicator = (): ReactNode => null;

/** SelectInput passes on every property of an item. */
type EntryProps = ItemProps & { readonly action?: Action; readonly columns?: number };

function Entry({ label, isSelected, action, columns = 0 }: EntryProps): ReactNode {
  const key = bindingsIn('full').find(({ shortcut }) => shortcut && shortcut === action?.shortcut)?.keys[0];
  return (
    <ListRow isCurrent={isSelected} columns={columns} right={key && <Text color="cyan">{key}</Text>}>
      <Text dimColor={Boolean(action?.disabled)}>{label}</Text>
    </ListRow>
  );
}
