import type { ReactNode } from 'react';
import { chainTree, traceSteps } from '../../../protocols/knowledge/graph.ts';
import { searchTextOf } from '../../../protocols/knowledge/ranking.ts';
import { findRanked, newestFirst } from '../../../protocols/knowledge/recall.ts';
import { isCaution, type KnowledgeRecord, RECORD_KINDS } from '../../../protocols/knowledge/record.ts';
import { prepareRecords, recordOutcome } from '../../../protocols/knowledge/remember.ts';
import { toResult } from '../../../protocols/knowledge/result.ts';
import { liveRecords, readStore, type Store, statusOf } from '../../../protocols/knowledge/store.ts';
import { resultText } from '../../record-text.ts';
import { ListView, type ViewProps } from '../components/ListView.tsx';
import { Text } from '../components/Text.tsx';
import type { Snapshot } from '../snapshot.ts';
import { type Line, line } from '../text/lines.ts';
import type { Action, Item, Row, Ui } from '../types.ts';

const MAX_DEPTH = 10;
const MAX_FOUND = 200;
const NEW_RECORD: Action = { label: 'New record', shortcut: 'new', run: recordForm };
const EMPTY =
  'No records. A record is a decision, warning or failure that should outlast the session. Press n to add one.';

export function KnowledgeView(props: ViewProps): ReactNode {
  return <ListView {...props} rows={recordRows} search={searchRecords} actions={() => [NEW_RECORD]} empty={EMPTY} />;
}

function recordRows({ workspace }: Snapshot): Row[] {
  const store = readStore(workspace);
  return newestFirst(liveRecords(store)).map((record) => recordItem(store, record));
}

function searchRecords({ workspace }: Snapshot, words: string): Item[] {
  const store = readStore(workspace);
  const found = findRanked(workspace, store, words).slice(0, MAX_FOUND);
  return found.map(({ record }) => recordItem(store, record));
}

function RecordLabel({ store, record }: { store: Store; record: KnowledgeRecord }): ReactNode {
  const { worked, content } = record;
  return (
    <>
      {worked !== undefined && <Text color={worked ? 'green' : 'red'}>{worked ? '✓ ' : '✗ '}</Text>}
      <Text dimColor={statusOf(store, record) !== 'active'}>
        {content.slice(0, 300).replace(/^#+ (.*)\n+/, '$1: ')}
      </Text>
    </>
  );
}

function recordItem(store: Store, record: KnowledgeRecord): Item {
  const { id, kind } = record;
  const field = { name: 'text', label: 'Outcome', initial: record.outcome } as const;
  const outcome = (label: string, worked: boolean): Action => ({
    label,
    disabled: !store.records.has(id) && 'Only a record has an outcome; this is part of a file.',
    run: (ui) =>
      ui.form(label, [field], ({ text }) => ui.commit(recordOutcome(id, { outcome: text || undefined, worked }))),
  });
  return {
    id,
    text: searchTextOf(record),
    label: <RecordLabel store={store} record={record} />,
    detail: isCaution(record) ? <Text color="red">{kind}</Text> : <Text dimColor>{kind}</Text>,
    preview: { title: kind, lines: () => recordLines(store, record) },
    actions: () => [outcome('It worked', true), outcome('It failed', false)],
  };
}

/** The record as the command line prints it, without the indent, and then its links to others. */
function recordLines(store: Store, record: KnowledgeRecord): Line[] {
  const [heading = '', ...body] = resultText(toResult(store, record)).split('\n');
  const steps = traceSteps(store, record.id, 'both', MAX_DEPTH);
  const chain = [line(''), line('Chain', { bold: true }), ...chainTree(record, steps).map((text) => line(text))];
  return [line(heading, { dimColor: true }), ...body.map((text) => line(text.slice(2))), ...(steps[0] ? chain : [])];
}

function recordForm(ui: Ui): Promise<void> {
  const fields = [
    { name: 'content', label: 'What', kind: 'text', isRequired: true },
    { name: 'kind', label: `Kind: ${RECORD_KINDS.join(', ')}`, initial: 'decision' },
    { name: 'rationale', label: 'Why' },
    { name: 'file', label: 'File', hint: 'None' },
  ] as const;
  return ui.form('New record', fields, async ({ file, rationale, ...record }) => {
    const edit = await prepareRecords(ui.workspace(), [
      { ...record, rationale: rationale || undefined, files: file ? [file] : [] },
    ]);
    ui.goTo('Knowledge', (await ui.commit(edit)).ids[0]);
  });
}
