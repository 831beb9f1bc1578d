import type { ReactNode } from 'react';
import type { Snapshot } from '../snapshot.ts';
import { keyOfView, type View } from '../views/all-views.ts';
import { Text } from './Text.tsx';

type Tab = { readonly view: View; readonly key: string; readonly label: string };
export type TabLayout = { readonly rows: ReadonlyArray<readonly Tab[]>; readonly gap: number };

function wrapTabs(tabs: readonly Tab[], gap: number, columns: number): TabLayout {
  const rows: Tab[][] = [];
  let used = Infinity;
  for (const tab of tabs) {
    const width = tab.key.length + tab.label.length;
    const fits = used + gap + width < columns;
    if (fits) rows.at(-1)?.push(tab);
    else rows.push([tab]);
    used = fits ? used + gap + width : width;
  }
  return { rows, gap };
}

/** Every tab has its name and count if two rows can hold them. Failing that, only the keys are shown. */
export function tabLayout(views: readonly View[], snapshot: Snapshot, columns: number): TabLayout {
  const named = views.map((view): Tab => {
    const count = view.count?.(snapshot);
    return { view, key: keyOfView(views, view), label: count ? ` ${view.name} (${count})` : ` ${view.name}` };
  });
  const bare = named.map((tab) => ({ ...tab, label: '' }));
  const layouts = [3, 2, 1].map((gap) => wrapTabs(named, gap, columns));
  const takes = (count: number) => (layout: TabLayout) => layout.rows.length === count;
  return (
    layouts.slice(0, 2).find(takes(1)) ??
    layouts.find(takes(2)) ??
    layouts.find(takes(1)) ??
    wrapTabs(bare, 1, Infinity)
  );
}

export function Tabs({ layout: { rows, gap }, active }: { layout: TabLayout; active: View }): ReactNode {
  return rows.map((tabs, row) => (
    <Text key={row}>
      {tabs.map(({ view, key, label }, index) => (
        <Text key={key}>
          {' '.repeat(index > 0 ? gap : 1)}
          <Text bold={view === active} inverse={view === active}>
            <Text color="cyan">{key}</Text>
            {label}
          </Text>
        </Text>
      ))}
    </Text>
  ));
}
