import { setImmediate as nextTurn } from 'node:timers/promises';
import type { ReactNode } from 'react';
import type { Workspace } from '../../../core/workspace/workspace.ts';
import {
  findSuggestions,
  recordedSaid,
  type Suggestion,
  settleSuggestions,
} from '../../../features/sessions/suggestions.ts';
import { ListView, type ViewProps } from '../components/ListView.tsx';
import { emptyText, useSlowRead } from '../hooks/use-slow-read.ts';
import type { Snapshot } from '../snapshot.ts';
import type { Item, Row } from '../types.ts';
import { changeAction, changePreview, underDivider } from './shared.ts';

const EMPTY =
  'Nothing to suggest. Rules, corrections and decisions from past sessions show up here if memory lacks them.';

const DIVIDERS: Readonly<Record<Suggestion['kind'], string>> = {
  instruction: 'Instructions',
  correction: 'Corrections',
  guess: 'Guesses',
  decision: 'Decisions',
};

export function SuggestionsView(props: ViewProps): ReactNode {
  const reading = useSlowRead(props.isActive, readTranscripts);
  return <ListView {...props} rows={reading.value ? suggestionRows : noRows} empty={emptyText(reading, EMPTY)} />;
}

const noRows = (): Row[] => [];

/** Fills the cache. The first time that can take seconds, so keys get a turn after each transcript. */
async function readTranscripts({ workspace }: Snapshot): Promise<true> {
  for (const _ of recordedSaid(workspace)) await nextTurn();
  workspace.cache.save();
  return true;
}

function suggestionRows({ workspace }: Snapshot): Row[] {
  const suggestions = findSuggestions(workspace);
  workspace.cache.save();
  return Object.entries(DIVIDERS).flatMap(([wanted, divider]) => {
    const items = suggestions.filter(({ kind }) => kind === wanted).map((one) => suggestionItem(workspace, one));
    return underDivider(divider, items);
  });
}

function suggestionItem(workspace: Workspace, suggestion: Suggestion): Item {
  const { id, text, kind } = suggestion;
  const [accept, dismiss] = [settleSuggestions([suggestion]), settleSuggestions([], [suggestion])];
  return {
    id,
    text: `${text} ${kind}`,
    label: text,
    preview: changePreview(workspace, accept, text),
    actions: () => [
      { ...changeAction(workspace, 'Add it to MEMORY.md', accept), shortcut: 'apply', verb: 'accept' },
      { ...changeAction(workspace, 'Never suggest it again', dismiss), shortcut: 'remove', verb: 'dismiss' },
    ],
  };
}
