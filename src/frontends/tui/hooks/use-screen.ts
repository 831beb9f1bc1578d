import { createContext, useContext } from 'react';
import type { Scope } from '../keys/key-table.ts';
import type { Snapshot } from '../snapshot.ts';
import type { Dialog, Message, Ui } from '../types.ts';

/** What every view needs from `App`. */
export type Screen = {
  readonly snapshot: Snapshot;
  readonly ui: Ui;
  readonly dialog: Dialog | undefined;
  readonly message: Message | undefined;
  readonly scopes: readonly [Scope, ...Scope[]];
  /** True while the preview fills the screen. */
  readonly isZoomed: boolean;
  readonly hasColor: boolean;
};

export const ScreenContext = createContext<Screen | undefined>(undefined);

export function useScreen(): Screen {
  const screen = useContext(ScreenContext);
  if (!screen) throw new Error('useScreen must be called inside <App>');
  return screen;
}
