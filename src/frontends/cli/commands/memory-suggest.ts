import { findSuggestions, type Suggestion, settleSuggestions } from '../../../features/sessions/suggestions.ts';
import { WsError } from '../../../platform/errors.ts';
import { printMessage } from '../../output.ts';
import type { CommandSpec } from '../command.ts';

export const memorySuggestCommand: CommandSpec = {
  usage: 'memory suggest',
  summary: 'List the instructions, corrections and decisions from past sessions that memory lacks',
  example: 'memory suggest --add 1,3',
  options: [
    { flags: '--add <numbers>', help: 'Store these in MEMORY.md, or "all"' },
    { flags: '--dismiss <numbers>', help: 'Never suggest these again, or "all"' },
  ],
  async run(invocation, _, { add, dismiss }: { add?: string; dismiss?: string }) {
    const suggestions = findSuggestions(invocation.workspace);
    if (add === undefined && dismiss === undefined) {
      const lines = suggestions.map(({ text, kind }, index) => `${index + 1}. ${text} (${kind})`);
      invocation.show({ version: 1, suggestions }, () => lines.join('\n') || 'There is nothing to suggest.');
      if (lines.length > 0 && !invocation.flags.json)
        printMessage('Store them with --add 1,3 or --add all, and silence them with --dismiss.');
      return;
    }
    const [toAdd, toDismiss] = [numbered(suggestions, add), numbered(suggestions, dismiss)];
    const rest = suggestions.filter((one) => !toAdd?.includes(one) && !toDismiss?.includes(one));
    const [added, dismissed] = [toAdd ?? rest, toDismiss ?? rest];
    if (added.some((one) => dismissed.includes(one)))
      throw new WsError('usage', 'A suggestion cannot be both added and dismissed', 'Name it in one of the two.');
    await invocation.apply(settleSuggestions(added, dismissed));
  },
};

/** `undefined` for "all", which means those that the other option does not name. */
function numbered(suggestions: readonly Suggestion[], choice: string | undefined): Suggestion[] | undefined {
  if (choice === undefined) return [];
  if (choice.toLowerCase() === 'all') return undefined;
  return [...new Set(choice.trim().split(/[\s,]+/))].map((number) => {
    const suggestion = /^\d+$/.test(number) ? suggestions[Number(number) - 1] : undefined;
    if (suggestion) return suggestion;
    throw new WsError(
      'usage',
      `There is no suggestion "${number}"`,
      'Give numbers from "claude-ws memory suggest", or "all".',
    );
  });
}
