import { createInterface } from 'node:readline/promises';
import { planEdit } from '../../core/history/commit.ts';
import { diffOf } from '../../core/history/history.ts';
import type { Edit } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { isInside } from '../../platform/files/paths.ts';
import { userFolder } from '../../platform/host.ts';
import { oneLine } from '../../platform/text/printable.ts';
import { printMessage } from '../output.ts';
import type { Invocation } from './invocation.ts';

const canceled = (): WsError => new WsError('refused', 'Canceled; nothing was changed');

export async function ask(question: string): Promise<string> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  try {
    const closed = new Promise<undefined>((resolve) => terminal.once('close', () => resolve(undefined)));
    const answer = await Promise.race([terminal.question(`${oneLine(question)} `).catch(() => undefined), closed]);
    if (answer === undefined) throw canceled();
    return answer.trim();
  } finally {
    terminal.close();
  }
}

export async function askYesNo(question: string): Promise<boolean> {
  return /^y(es)?$/i.test(await ask(`${question} (y/n)`));
}

/** Returns only if the user agrees, or has said so with `--yes`. A dry run needs no consent. */
export async function requireConsent({ flags, canPrompt }: Invocation, question: string): Promise<void> {
  if (flags.yes || flags.dryRun) return;
  if (!canPrompt)
    throw new WsError('refused', 'Nothing was changed, as there is no terminal to ask on', 'Pass --yes to go ahead.');
  if (!(await askYesNo(question))) throw canceled();
}

export async function choose<Item>(
  question: string,
  items: readonly Item[],
  labelOf: (item: Item) => string,
): Promise<Item> {
  for (const [index, item] of items.entries()) printMessage(`  ${index + 1}. ${oneLine(labelOf(item))}`);
  for (;;) {
    const answer = await ask(`${question} (1-${items.length}, or Enter to cancel)`);
    if (answer === '') throw canceled();
    const item = items[Number(answer) - 1];
    if (item !== undefined) return item;
  }
}

/** Shows the diff, and makes the change once the user agrees. */
export async function applyAfterPreview(invocation: Invocation, edit: Edit, question: string): Promise<void> {
  const { workspace, flags } = invocation;
  const { change } = await planEdit(workspace, edit);
  const edits = change.edits.filter(({ path }) => !isInside(userFolder(workspace.host, 'state'), path));
  if (edits.length > 0 && !flags.dryRun && !flags.json) {
    invocation.printDiff(diffOf(workspace, { edits, newFolders: [], oldFolders: [] }));
  }
  if (edits.length > 0) await requireConsent(invocation, question);
  await invocation.apply(edit);
}
