import { withWholeCharacters } from './text/printable.ts';

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function parseObject(text: string): JsonObject | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return isObject(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

export function asString(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

export function asObject(value: unknown): JsonObject {
  return isObject(value) ? value : {};
}

export function asArray(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [];
}

/** JSON that is safe on a terminal: `JSON.stringify` leaves DEL, C1, line separators and direction overrides raw. */
export function toJson(value: unknown, indent = 2): string {
  const json = JSON.stringify(value, withWholeCharacters, indent);
  return json.replace(/[\u007f-\u009f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g, escapeUnit);
}

export function toAsciiJson(value: unknown): string {
  return JSON.stringify(value).replace(/[\u0080-\uffff]/g, escapeUnit);
}

const escapeUnit = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;

const isString = (value: unknown): value is string => typeof value === 'string';

export function asStrings(value: unknown): string[] {
  if (!Array.isArray(value)) return isString(value) ? [value] : [];
  return value.every(isString) ? value : value.filter(isString);
}

/** Checks the text and not the parsed value, because deep JSON takes much memory and overflows the stack. */
export function isNestedOver(limit: number, text: string): boolean {
  if (text.split(/[[{]/, limit + 2).length <= limit + 1) return false;
  let [depth, isInString] = [0, false];
  for (let at = 0; at < text.length && depth <= limit; at++) {
    const character = text[at];
    if (character === '\\') at++;
    else if (character === '"') isInString = !isInString;
    else if (isInString) continue;
    else if (character === '[' || character === '{') depth++;
    else if (character === ']' || character === '}') depth--;
  }
  return depth > limit;
}
