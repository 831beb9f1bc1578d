import type { Digest } from './digest.ts';
import { asksToContinue, isChore, isQuestion } from './prompt-kinds.ts';

export type SessionKind = 'work' | 'question' | 'script';

/** Editors, the desktop app and programs built on the TypeScript SDK have other values, and a person types in them. */
const SCRIPT_ENTRYPOINTS = ['sdk-cli', 'sdk-py', 'claude-code-github-action'];

export const isScriptEntrypoint = (entrypoint: string | undefined): boolean =>
  SCRIPT_ENTRYPOINTS.includes(entrypoint ?? '');

/** `script` is `claude -p` or a scheduled run. In a `question`, a person only asked and nothing was done. */
export function sessionKind({ entrypoint, requests, files, commits, todos, plans, summary }: Digest): SessionKind {
  const asked = requests.filter(({ isFiller }) => !isFiller);
  const isScheduled = asked.length > 0 && asked.every(({ text }) => text.startsWith('<scheduled-task'));
  if (isScriptEntrypoint(entrypoint) || isScheduled) return 'script';
  const didSomething = files.length + commits.length + todos.length + plans.length > 0 || summary;
  return !didSomething && asked.every(({ text, isContinuation }) => isContinuation || isQuestion(text))
    ? 'question'
    : 'work';
}

/** The session began with "continue" or the like, and no later prompt set a task of its own. */
export function continuesEarlierWork({ requests }: Digest): boolean {
  const first = requests.findIndex(({ text, isFiller }) => !isFiller || asksToContinue(text));
  const opening = requests[first] ?? requests[0];
  if (!opening || !(opening.isFiller || asksToContinue(opening.text))) return false;
  return requests.every(
    ({ text, isFiller, isAside, ledToEdits }) =>
      isFiller || isAside || asksToContinue(text) || isChore(text) || (isQuestion(text) && !ledToEdits),
  );
}
