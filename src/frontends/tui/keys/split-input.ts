// biome-ignore-all lint/suspicious/noControlCharactersInRegex: keys arrive as control characters

const PASTE = /\u001b\[200~.*?\u001b\[201~/;
const SEQUENCE = /\u001b\u001b\[[CD]|\u001b\[(?!200~)[0-?]*[ -/]*[@-~]|\u001bO[A-Z]/;
/** Alt and a key look the same as Esc and then that key. Only the Alt keys of line editing count as one. */
const ALT_KEY = /\u001b[bfd\r\u007f\u0008]/;
const UNFINISHED = /\u001b\[200~.*$|\u001b(?:O|\[[0-?]*)?$/;
const NEXT_KEY = new RegExp(`${PASTE.source}|${SEQUENCE.source}|${ALT_KEY.source}|(${UNFINISHED.source})|.`, 'gsu');

/** Ink types out a sequence that it has no name for, and throws on some of them. */
const KNOWN_TO_INK = /^\u001b{1,2}(?:O[A-DFH]|\[(?:1;\d+)?[A-DFHZ]|\[[1-8](?:;\d+)?~)$/;

/** Splits what the terminal sent into keys. A paste is one key. `rest` is the start of a key that is still arriving. */
export function splitInput(input: string): { keys: string[]; rest: string } {
  const matches = [...input.matchAll(NEXT_KEY)];
  const rest = matches.at(-1)?.[1] ?? '';
  return { keys: matches.slice(0, rest ? -1 : undefined).map(([key]) => key), rest };
}

export const isPaste = (key: string): boolean => key.startsWith('\u001b[200~');

export function pastedText(key: string): string {
  return key.replace(/^\u001b\[200~|\u001b\[201~$/g, '').replace(/\r\n?/g, '\n');
}

/** The key in a form that Ink reads correctly, or nothing if there is none. */
export function forInk(key: string): string {
  // Ink reports the usual Backspace byte as Delete, but knows the older one.
  return key.length <= 2 ? key.replace('\u007f', '\b') : KNOWN_TO_INK.test(key) ? key : '';
}
