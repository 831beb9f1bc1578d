import type { ComponentType } from 'react';
import { membersOf } from '../../../features/housekeeping/groups.ts';
import { storeSignature } from '../../../protocols/knowledge/places.ts';
import type { ViewProps } from '../components/ListView.tsx';
import type { Snapshot } from '../snapshot.ts';
import { ChangesView } from './ChangesView.tsx';
import { CheckpointsView } from './CheckpointsView.tsx';
import { GateView } from './GateView.tsx';
import { HistoryView } from './HistoryView.tsx';
import { HousekeepingView } from './HousekeepingView.tsx';
import { KnowledgeView } from './KnowledgeView.tsx';
import { LoadedView } from './LoadedView.tsx';
import { MemoryView } from './MemoryView.tsx';
import { NotesView } from './NotesView.tsx';
import { PlansView } from './PlansView.tsx';
import { SessionsView } from './SessionsView.tsx';
import { SuggestionsView } from './SuggestionsView.tsx';

export type View = {
  readonly name: string;
  readonly Component: ComponentType<ViewProps>;
  /** The key that goes to it. The views without one come first, and are numbered. */
  readonly letter?: string;
  /** Shown in its tab. */
  readonly count?: (snapshot: Snapshot) => number;
  /** Without this the view is always shown. */
  readonly isShown?: (snapshot: Snapshot) => boolean;
};

export const VIEWS: readonly [View, ...View[]] = [
  {
    name: 'Housekeeping',
    Component: HousekeepingView,
    count: ({ status }) => status.findings.flatMap(membersOf).length + status.problems.length,
  },
  { name: 'Plans', Component: PlansView },
  { name: 'Memory', Component: MemoryView },
  { name: 'Checkpoints', Component: CheckpointsView },
  { name: 'Notes', Component: NotesView },
  { name: 'Sessions', Component: SessionsView },
  { name: 'History', Component: HistoryView },
  { name: 'Knowledge', Component: KnowledgeView, isShown: ({ workspace }) => storeSignature(workspace) !== '' },
  { name: 'Gate', Component: GateView, isShown: ({ status }) => status.gate !== null },
  { name: 'Loaded', letter: 'L', Component: LoadedView },
  { name: 'Memory changes', letter: 'M', Component: ChangesView },
  { name: 'Suggestions', letter: 'S', Component: SuggestionsView },
];

export function keyOfView(shown: readonly View[], view: View): string {
  return view.letter ?? String(shown.indexOf(view) + 1);
}
