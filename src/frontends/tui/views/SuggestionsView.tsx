import type { ReactNode } from 'react';
import type { Workspace } from '../../../core/workspace/workspace.ts';
import { findSuggestions, type Suggestion, settleSuggestions } from '../../../features/sessions/suggestions.ts';
import { ListView, type ViewProps } from '../components/ListView.tsx';
import type { Snapshot } from '../snapshot.ts';
import type { Item, Row } from '../types.ts';
import { changeAction, changePreview, underDivider } from './shared.ts';

const EMPTY =
  'Nothing to suggest. Rules, corrections and decisions from past sessions show up here if memory lacks them.';

const DIVIDERS: Readonly<Record<Suggestion['kind'], string>> = {
  instruction: 'Instructions',
  correction: 'Corrections',
  decision: 'Decisions',
};

export function SuggestionsView(props: ViewProps): ReactNode {
  return <ListView {...props} rows={suggestionRows} empty={EMPTY} />;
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
