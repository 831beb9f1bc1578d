import { Box, useApp, useInput } from 'ink';
import { type ReactNode, useState } from 'react';
import { undoChange } from '../../file-rules.ts';
import { keyName, type Press, useCommands } from '../hooks/use-commands.ts';
import { useKeyQueue } from '../hooks/use-key-queue.ts';
import type { Target } from '../hooks/use-list.ts';
import { useLiveSnapshot } from '../hooks/use-live-snapshot.ts';
import { useMessage } from '../hooks/use-message.ts';
import { type Screen, ScreenContext } from '../hooks/use-screen.ts';
import { useTerminal } from '../hooks/use-terminal.ts';
import { useUi } from '../hooks/use-ui.ts';
import { helpLines } from '../keys/help-lines.ts';
import { activeScopes, findBinding } from '../keys/key-table.ts';
import { openingQuestion, openStartMenu } from '../opening-question.ts';
import { saveLiveCheckpoint } from '../save-live-checkpoint.ts';
import type { Snapshot } from '../snapshot.ts';
import { stopUntilResumed } from '../terminal.ts';
import type { Dialog, Menu, Mode, Size } from '../types.ts';
import { keyOfView, VIEWS } from '../views/all-views.ts';
import { noticeLines } from './Footer.tsx';
import { screenSessionRows } from './LiveSessions.tsx';
import { MenuPanel } from './MenuPanel.tsx';
import { Pane } from './Pane.tsx';
import { Lines } from './rows.tsx';
import { StatusSummary, statusLayout } from './StatusSummary.tsx';
import { Tabs, tabLayout } from './Tabs.tsx';

type Props = {
  readonly firstSnapshot: Snapshot;
  readonly readSnapshot: () => Promise<Snapshot>;
  readonly startMode: Mode;
};

const SMALLEST: Size = { columns: 20, rows: 7 };

export function App({ firstSnapshot, readSnapshot, startMode }: Props): ReactNode {
  const { exit } = useApp();
  const terminal = useTerminal();
  const [message, say] = useMessage();
  const { snapshot, refresh, workspace } = useLiveSnapshot(firstSnapshot, readSnapshot, say);
  const [mode, setMode] = useState(startMode);
  const [place, setPlace] = useState<{ view?: string; target?: Target }>({});
  const [isZoomed, setIsZoomed] = useState(false);
  const [dialog, setDialog] = useState<Dialog | undefined>(() =>
    startMode === 'full' ? openingQuestion(firstSnapshot) : undefined,
  );
  const goTo = (view: string, itemId?: string): void => setPlace({ view, target: { itemId } });
  const isPane = startMode === 'pane';
  const { ui, isBusy } = useUi({ workspace, say, goTo, refresh, setDialog, lend: terminal.lend, isPane });
  const scopes = activeScopes(dialog, mode);
  useKeyQueue({ isBusy, isTyping: dialog?.kind === 'form' || dialog?.kind === 'filter', onFocus: refresh });

  // A dialog closes when it passes a key on to the screen below it. That key may have opened another, which stays.
  useInput((input, key) => {
    const name = keyName(input, key);
    if (findBinding([scopes[0]], name) || !findBinding(scopes, name)) return;
    setDialog((latest) => (latest === dialog ? undefined : latest));
  });

  const views = VIEWS.filter(({ isShown }) => isShown?.(snapshot) ?? true);
  const active = views.find(({ name }) => name === place.view) ?? VIEWS[0];
  const showView = (index: number): void => {
    setPlace({ view: (views.at(index) ?? active).name });
    setIsZoomed(false);
  };
  const showViewOfKey = ({ keys, index }: Press): void =>
    showView(views.indexOf(views.find((view) => keyOfView(views, view) === keys[index]) ?? active));
  useCommands(scopes, {
    goToView: showViewOfKey,
    goToNamedView: showViewOfKey,
    nextView: ({ step }) => showView((views.indexOf(active) + step) % views.length),
    zoom: () => setIsZoomed(!isZoomed),
    filter() {
      setDialog({ kind: 'filter' });
      setIsZoomed(false);
    },
    back() {
      setDialog(undefined);
      setIsZoomed(false);
    },
    close: () => setDialog(undefined),
    undo: () => ui.run({ run: () => ui.commit(undoChange()) }),
    refresh: () => ui.run({ run: () => refresh().then(() => say('Up to date.')) }),
    help: () => ui.read({ title: 'Keys', lines: () => helpLines(mode) }),
    startClaude: () => openStartMenu(ui, snapshot),
    saveCheckpoint: () => ui.run({ run: () => saveLiveCheckpoint(ui, snapshot) }),
    openFull: () => setMode('full'),
    quit: () => (mode === startMode ? exit() : setMode(startMode)),
    exit: () => exit(),
    suspend: () => terminal.lend(stopUntilResumed),
    repaint: terminal.repaint,
  });

  const screen: Screen = { snapshot, ui, dialog, message, scopes, isZoomed, hasColor: !workspace().host.env.NO_COLOR };
  const isTooSmall = terminal.size.columns < SMALLEST.columns || terminal.size.rows < SMALLEST.rows;
  const size = isTooSmall ? SMALLEST : terminal.size;
  const shownView = mode === 'full' && active.name;
  const notice = noticeLines(screen, size);
  const showsStatus = mode === 'full' && !fillsScreen(screen);
  const tabs = tabLayout(views, snapshot, size.columns);
  const rowsAbove = showsStatus ? statusLayout(snapshot.status, size).height + tabs.rows.length : 0;
  const sessionRows = showsStatus ? screenSessionRows(snapshot, size) : [];
  const room = size.rows - rowsAbove - sessionRows.length - Math.max(1, notice.length);
  const question = dialog?.kind === 'question' ? dialog : undefined;
  const questionRows = question ? questionHeight(question, size.columns, room) : 0;
  const body = { columns: size.columns, rows: room - questionRows };
  return (
    <ScreenContext value={screen}>
      {isTooSmall && <Lines lines={[{ text: 'Too small.' }, { text: 'q quits.' }]} />}
      {/* Hidden and not removed, so that a form keeps its text while the window is too small. */}
      <Box display={isTooSmall ? 'none' : 'flex'} flexDirection="column" width={size.columns} height={size.rows}>
        {showsStatus && <StatusSummary size={size} />}
        {sessionRows}
        {question && <MenuPanel menu={question} size={{ columns: size.columns, rows: questionRows }} />}
        {showsStatus && <Tabs layout={tabs} active={active} />}
        {mode === 'pane' && <Pane size={body} />}
        {views.map(({ name, Component }) => (
          <Component key={name} name={name} isActive={name === shownView} size={body} target={place.target} />
        ))}
        <Box flexDirection="column" paddingLeft={1}>
          <Lines lines={notice} />
        </Box>
      </Box>
    </ScreenContext>
  );
}

/** The question leaves half the room to the view below it, and scrolls if it must. */
function questionHeight({ title, actions }: Menu, columns: number, room: number): number {
  const frameRows = title.length > columns - 4 ? 4 : 2;
  return Math.min(room, Math.max(frameRows + 1, Math.min(frameRows + actions.length, Math.floor(room / 2))));
}

/** The help, search results and a zoomed preview also take the room of the status. */
function fillsScreen({ dialog, isZoomed }: Screen): boolean {
  if (dialog?.kind === 'reader' && !dialog.textToCopy) return true;
  return isZoomed && dialog?.kind !== 'form' && dialog?.kind !== 'menu';
}
