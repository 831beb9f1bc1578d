import { asArray, asObject, asString, type JsonObject } from '../../platform/json.ts';
import type { TaskChange } from '../tasks/task-changes.ts';

const textOf = (value: unknown): string => asString(value)?.replaceAll('\r\n', '\n') ?? '';

/** Claude Code's Edit takes a straight quote for a curly one. */
const straight = (text: string): string => text.replace(/[‘’]/g, "'").replace(/[“”]/g, '"');

/** What a call of Write, Edit or MultiEdit would make of a file that holds `current`. */
export function foreseeEdit(current: string | undefined, input: JsonObject): TaskChange {
  const before = current === undefined ? undefined : straight(current);
  if ('content' in input) return { before, after: straight(textOf(input.content)) };
  const edits = ('edits' in input ? asArray(input.edits).map(asObject) : [input]).map((edit) => ({
    old: straight(textOf(edit.old_string)),
    fresh: straight(textOf(edit.new_string ?? edit.new_source)),
    isForAll: edit.replace_all === true,
  }));
  let after = before ?? '';
  for (const { old, fresh, isForAll } of edits) {
    // The tool may still find text that we do not, so the pieces are then judged by themselves.
    if (!after.includes(old))
      return { before: edits.map((edit) => edit.old).join('\n'), after: edits.map((edit) => edit.fresh).join('\n') };
    after = isForAll && old ? after.split(old).join(fresh) : after.replace(old, () => fresh);
  }
  return { before, after };
}
