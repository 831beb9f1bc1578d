import { withWholeCharacters } from '../../platform/text/printable.ts';

/** Claude Code turns a result of some 50,000 characters into a file. */
export const MAX_RESULT_LENGTH = 30_000;

const STEPS = [
  { items: Infinity, length: 8000 },
  { items: 100, length: 2000 },
  { items: 50, length: 400 },
  { items: 20, length: 200 },
  { items: 5, length: 200 },
  { items: 1, length: 100 },
];

/** The result as plain JSON, with its texts and lists cut until it fits. */
export function bounded(result: object): Record<string, unknown> {
  let json = JSON.stringify(result);
  for (const { items, length } of STEPS) {
    if (json.length <= MAX_RESULT_LENGTH) break;
    json = JSON.stringify(
      { ...result, truncated: 'Cut to fit. Ask for less, or page with offset.' },
      (_, value: unknown) => {
        if (Array.isArray(value)) return value.slice(0, items);
        if (typeof value === 'string') return value.length > length ? `${value.slice(0, length)}…` : value;
        return typeof value === 'object' && value !== null
          ? Object.fromEntries(Object.entries(value).slice(0, Math.max(30, items)))
          : value;
      },
    );
  }
  return JSON.parse(json, withWholeCharacters);
}
