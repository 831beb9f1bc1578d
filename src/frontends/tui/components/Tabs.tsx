import { Box } from 'ink';
import type { ReactNode } from 'react';
import { shorten } from '../../../platform/text/phrases.ts';
import { useScreen } from '../hooks/use-screen.ts';
import type { View } from '../views/all-views.ts';
import { Text } from './Text.tsx';

const TIGHTEST = { gap: 1, letters: 0, showsCounts: false };

/** From the roomiest to the tightest. `letters` limits the names of the tabs that are not active. */
const LAYOUTS = [
  ...[3, 2, 1].map((gap) => ({ gap, letters: Infinity, showsCounts: true })),
  ...[12, 10, 9, 8, 7, 6, 5, 4].map((letters) => ({ gap: 1, letters, showsCounts: false })),
  { gap: 1, letters: 0, showsCounts: true },
];

export function Tabs({ views, active, columns }: { views: readonly View[]; active: View; columns: number }): ReactNode {
  const { snapshot } = useScreen();
  const labelOf = (view: View, { letters, showsCounts }: typeof TIGHTEST): string => {
    const count = showsCounts && view.count?.(snapshot);
    const name = count ? `${view.name} (${count})` : view.name;
    return view === active ? ` ${name}` : letters > 0 ? ` ${shorten(name, letters)}` : '';
  };
  const fits = (layout: typeof TIGHTEST): boolean =>
    views.map((view, index) => `${index + 1}${labelOf(view, layout)}`).join(' '.repeat(layout.gap)).length < columns;
  const layout = LAYOUTS.find(fits) ?? TIGHTEST;
  return (
    <Box paddingLeft={1}>
      <Text>
        {views.map((view, index) => (
          <Text key={view.name}>
            {index > 0 && ' '.repeat(layout.gap)}
            <Text bold={view === active} inverse={view === active}>
              <Text color="cyan">{index + 1}</Text>
              {labelOf(view, layout)}
            </Text>
          </Text>
        ))}
      </Text>
    </Box>
  );
}
