// biome-ignore-all lint/suspicious/noControlCharactersInRegex: finding control characters is this file's job
const ESCAPE_SEQUENCE = /\u001b\[[0-?]*[ -/]*[@-~]|\u001b\][^\u0007\u001b\n]*(?:\u0007|\u001b\\)/g;
const CONTROL = /[\u0000-\u0008\u000b-\u001f\u007f-\u009f\u202a-\u202e\u2066-\u2069]/g;

const LINE_BREAK = /\r\n|[\u0085\u2028\u2029]/g;

/** Drops each half of an emoji that was cut in two. The model's API refuses a request that holds one. */
export function wholeCharacters(text: string): string {
  return text.isWellFormed() ? text : text.replace(/[\ud800-\udfff]/gu, '');
}

/** For `JSON.stringify`, which would pass such a half on as an escape. */
export const withWholeCharacters = (_key: string, value: unknown): unknown =>
  typeof value === 'string' ? wholeCharacters(value) : value;

/** Text that cannot steer a terminal. Line breaks and tabs stay. */
export function printable(text: string): string {
  return wholeCharacters(text).replace(LINE_BREAK, '\n').replace(ESCAPE_SEQUENCE, '').replace(CONTROL, '\ufffd');
}

export function oneLine(text: string): string {
  return printable(text).replace(/\s+/g, ' ').trim();
}
