import { diffArrays } from 'diff';
import { WsError } from '../errors.ts';
import { decodeAs, ENCODING_HINT, type TextFile, type TextForm } from './decode.ts';

export function encodeText(text: string, form: TextForm, path: string): Buffer {
  return encodeRaw(text.replaceAll('\n', form.lineEnd), form, path);
}

/** The bytes of an edited file, in the form that it had. Lines that stay keep their own line end. */
export function encodeEdit(original: TextFile, originalBytes: Buffer, text: string, path: string): Buffer {
  assertRewritable(original, originalBytes, path);
  return encodeRaw(restoreLineEnds(original, text), original.form, path);
}

function assertRewritable(file: TextFile, bytes: Buffer, path: string): void {
  const roundTrips = (): boolean => encodeRaw(file.raw, file.form, path).equals(bytes);
  const encodingWarning = file.encodingWarning ?? (roundTrips() ? undefined : `it is not valid ${file.form.encoding}`);
  if (encodingWarning)
    throw new WsError('encoding', `${path} was not written, because ${encodingWarning}`, ENCODING_HINT);
}

function restoreLineEnds({ raw, text: before, form }: TextFile, after: string): string {
  const ends: readonly string[] = form.lineEnd === '\r' ? [] : (raw.match(/\r?\n/g) ?? []);
  if (ends.every((end) => end === form.lineEnd))
    return (form.finalNewline ? after : after.replace(/\n$/, '')).replaceAll('\n', form.lineEnd);

  const pieces: string[] = [];
  let oldLine = 0;
  for (const part of diffArrays(before.split('\n').slice(0, -1), after.split('\n').slice(0, -1))) {
    if (part.removed) oldLine += part.value.length;
    else
      for (const line of part.value) pieces.push(line, part.added ? form.lineEnd : (ends[oldLine++] ?? form.lineEnd));
  }
  return (form.finalNewline ? pieces : pieces.slice(0, -1)).join('');
}

function encodeRaw(raw: string, { encoding, bom }: TextForm, path: string): Buffer {
  const content = bom ? `\ufeff${raw}` : raw;
  if (encoding === 'utf-8') return Buffer.from(content, 'utf8');
  if (encoding === 'utf-16le') return Buffer.from(content, 'utf16le');
  if (encoding === 'utf-16be') return Buffer.from(content, 'utf16le').swap16();

  const table = codePage(encoding);
  const bytes = [...content].flatMap((character) => {
    const encoded = table.get(character);
    if (encoded) return encoded;
    const message = `${path} was not written, because its encoding, ${encoding}, has no "${character}"`;
    throw new WsError('encoding', message, 'Save the file as UTF-8.');
  });
  return Buffer.from(bytes);
}

const codePages = new Map<string, Map<string, number[]>>();

/** Node decodes legacy code pages but does not encode them, so the table is made by decoding every sequence. */
function codePage(encoding: string): Map<string, number[]> {
  const known = codePages.get(encoding);
  if (known) return known;
  const table = new Map<string, number[]>();
  const learn = (...bytes: number[]): string => {
    const character = decodeAs(encoding, Buffer.from(bytes));
    if (character.length === 1 && character !== '\ufffd' && !table.has(character)) table.set(character, bytes);
    return character;
  };
  const leadBytes = Array.from({ length: 256 }, (_, byte) => byte).filter((byte) => learn(byte) === '');
  for (const lead of leadBytes) for (let trail = 0x40; trail < 256; trail++) learn(lead, trail);
  codePages.set(encoding, table);
  return table;
}
