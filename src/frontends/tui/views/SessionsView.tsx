import { type ReactNode, useState } from 'react';
import { displayPath, type Workspace } from '../../../core/workspace/workspace.ts';
import type { Handoff } from '../../../features/sessions/handoff.ts';
import { handoffText } from '../../../features/sessions/handoff-text.ts';
import { type ListedSession, listSessions } from '../../../features/sessions/list-sessions.ts';
import { addDecisions, missingDecisions } from '../../../features/sessions/missing-decisions.ts';
import { prepareHandoff } from '../../../features/sessions/save-handoff.ts';
import { searchSessions } from '../../../features/sessions/search-sessions.ts';
import { formatMinute, formatShortAgo } from '../../../platform/text/dates.ts';
import { plural } from '../../../platform/text/phrases.ts';
import { ListView, type ViewProps } from '../components/ListView.tsx';
import { Text } from '../components/Text.tsx';
import type { Snapshot } from '../snapshot.ts';
import { line, markdownLines } from '../text/lines.ts';
import type { Action, Item, Preview, Row, Ui } from '../types.ts';
import { sessionSearch } from './session-search.tsx';
import { changeAction, editAction, entriesOf } from './shared.ts';

const MAX_SESSIONS = 30;
const MAX_MATCHES = 50;
const EMPTY =
  'No sessions yet. Each conversation in this project shows up here with its handoff. Press n to write one.';

export function SessionsView(props: ViewProps): ReactNode {
  const [search] = useState(() => sessionSearch(continueActions));
  return (
    <ListView
      {...props}
      rows={sessionRows}
      slowSearch={search}
      enterVerb="resume"
      actions={sessionActions}
      empty={EMPTY}
    />
  );
}

function sessionRows({ workspace }: Snapshot): Row[] {
  const sessions = listSessions(workspace, MAX_SESSIONS);
  workspace.cache.save();
  return sessions.map((session) => sessionItem(workspace, session));
}

function continueActions(sessionId: string): Action[] {
  return [
    { label: 'Resume it', run: (ui) => ui.startClaude({ kind: 'session', sessionId }) },
    { label: 'Begin anew from its handoff', run: (ui) => ui.startClaude({ kind: 'session', sessionId, fresh: true }) },
  ];
}

function sessionActions(snapshot: Snapshot): Action[] {
  return [
    { label: 'Write a handoff', shortcut: 'new', run: (ui) => saveForm(ui, snapshot) },
    { label: 'Search the transcripts', run: searchForm },
  ];
}

export function handoffPreview(workspace: Workspace, handoff: Handoff): Preview {
  const title = handoff.source === 'transcript' ? 'Rebuilt from the transcript' : 'Handoff';
  const source = line(`Source: ${displayPath(workspace, handoff.path)}`, { dimColor: true });
  return { title, lines: () => [...markdownLines(handoffText(workspace, handoff)), line(''), source] };
}

function sessionItem(workspace: Workspace, session: ListedSession): Item {
  const { sessionId, path, task, at, isRunning, writtenPath, requests = [], files } = session;
  const preview = handoffPreview(workspace, session);
  const [resume, ...otherStarts] = sessionId ? continueActions(sessionId) : [];
  return {
    id: sessionId ?? path,
    text: [task, sessionId, session.branch, ...requests, ...files].join(' '),
    label: task,
    detail: isRunning ? <Text color="green">running</Text> : <Text dimColor>{formatShortAgo(at, workspace.now)}</Text>,
    preview,
    actions: () => [
      resume ?? { label: 'Continue it', run: (ui) => ui.startClaude({ kind: 'handoff', path }) },
      {
        label: 'Add its decisions to memory',
        disabled: session.decisions.length === 0 && 'No decision is on record for this session.',
        run: (ui) => chooseDecisions(ui, session),
      },
      ...otherStarts,
      ...(writtenPath ? [editAction(writtenPath)] : []),
    ],
  };
}

function chooseDecisions(ui: Ui, handoff: Handoff): void {
  const workspace = ui.workspace();
  const missing = missingDecisions(workspace, handoff.decisions);
  const adding = (label: string, decisions: string[]) => changeAction(workspace, label, addDecisions(decisions));
  const each = missing.map((decision) => adding(decision, [decision]));
  if (missing.length === 0) ui.say('MEMORY.md has these decisions already.', 'hint');
  else ui.menu('Add to MEMORY.md', missing.length > 1 ? [adding(`All ${missing.length}`, missing), ...each] : each);
}

function saveForm(ui: Ui, { status }: Snapshot): Promise<void> {
  const fields = [
    { name: 'task', label: 'Current task', hint: status.lastSession?.task },
    { name: 'progress', label: 'Progress', hint: '0 to 100' },
    { name: 'decisions', label: 'Key decisions', kind: 'list', hint: 'What and why; one a line' },
    { name: 'next', label: 'Next steps', kind: 'list', hint: 'One a line' },
    { name: 'blockers', label: 'Blockers', kind: 'list', hint: 'One a line' },
  ] as const;
  return ui.form('Write a handoff', fields, async ({ task, progress, decisions, next, blockers }) => {
    const lists = { decisions: entriesOf(decisions), nextSteps: entriesOf(next), blockers: entriesOf(blockers) };
    const percent = progress ? Number(progress.replace(/%$/, '')) : undefined;
    await ui.commit(await prepareHandoff(ui.workspace(), { task, progress: percent, ...lists }));
  });
}

function searchForm(ui: Ui): Promise<void> {
  return ui.form(
    'Search the transcripts',
    [{ name: 'words', label: 'Question or words', isRequired: true }],
    async ({ words }) => {
      const matches = searchSessions(ui.workspace(), words, MAX_MATCHES);
      const lines = matches.flatMap(({ sessionId, at, role, text, command }) => [
        line(`${formatMinute(new Date(at))}  ${role}  ${sessionId}`, { color: 'cyan' }),
        line(text),
        line(`→ ${command}`, { dimColor: true }),
        line(''),
      ]);
      if (matches.length === 0) ui.say('No past conversation has those words.', 'hint');
      else ui.read({ title: `${plural(matches.length, 'match', 'matches')} for "${words}"`, lines: () => lines });
    },
  );
}
