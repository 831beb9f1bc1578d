import { join } from 'node:path';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { readPrivate, writePrivate } from '../../platform/files/private-files.ts';
import { asStrings } from '../../platform/json.ts';
import { shorten } from '../../platform/text/phrases.ts';
import { findSuggestions } from './suggestions.ts';

const MAX_SHOWN = 5;
const OFFER =
  'The user said these in earlier sessions, and memory lacks them. Ask whether to keep them. "claude-ws memory suggest" numbers them, for its --add and --dismiss:';

/** Lines for the agent about the suggestions that no session has been offered yet. */
export function offerSuggestions(workspace: Workspace): string[] {
  const path = join(workspace.stateFolder, 'suggestions-offered.json');
  const offer = (): string[] => {
    const offered = asStrings(readPrivate(path)?.offered);
    const fresh = findSuggestions(workspace, true).filter(({ id }) => !offered.includes(id));
    if (fresh.length === 0) return [];
    writePrivate(path, { version: 1, offered: [...offered, ...fresh.map(({ id }) => id)] });
    const shown = fresh.slice(0, MAX_SHOWN).map(({ text }) => `- ${JSON.stringify(shorten(text, 200))}`);
    return [OFFER, ...shown, ...(fresh.length > MAX_SHOWN ? [`- and ${fresh.length - MAX_SHOWN} more`] : [])];
  };
  return workspace.problems.attempt(offer) ?? [];
}
