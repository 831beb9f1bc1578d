import { isUtf8 } from 'node:buffer';
import { WsError } from '../errors.ts';

/** The encoding and line ends of a file, so that it can be written back the same way. */
export type TextForm = {
  readonly encoding: string;
  readonly bom: boolean;
  readonly lineEnd: '\n' | '\r\n' | '\r';
  readonly finalNewline: boolean;
};

export type TextFile = {
  /** LF line ends and a final newline, whatever the file has. Features work on this. */
  readonly text: string;
  /** Decoded, but with the file's own line ends. */
  readonly raw: string;
  readonly form: TextForm;
  /** Why the decoding may be wrong. Such a file is shown but not rewritten. */
  readonly encodingWarning?: string;
};

export const PLAIN_FORM: TextForm = { encoding: 'utf-8', bom: false, lineEnd: '\n', finalNewline: true };

export const ENCODING_HINT =
  'Save the file as UTF-8, or name its code page with "claude-ws config set files.legacyEncoding NAME".';

const WESTERN = 'windows-1252';

/** `legacyEncoding` is the code page for files that are not Unicode; `auto` accepts only Western text. */
export function decodeText(bytes: Buffer, path: string, legacyEncoding = 'auto'): TextFile {
  const { encoding, bom, encodingWarning } = detectEncoding(bytes, path, legacyEncoding);
  const raw = decodeAs(encoding, bytes).slice(bom ? 1 : 0);
  if (raw.includes('\0') && isBinary(raw)) throw new WsError('encoding', `${path} is binary, not text`);
  const lineEnd = dominantLineEnd(raw);
  const text = lineEnd === '\r' ? raw.replaceAll('\r', '\n') : raw.replaceAll('\r\n', '\n');
  const finalNewline = text === '' || text.endsWith('\n');
  return {
    text: finalNewline ? text : `${text}\n`,
    raw,
    form: { encoding, bom, lineEnd, finalNewline },
    encodingWarning,
  };
}

/** Pasted terminal output or a crash can leave a few zero bytes in a text. A binary file is full of such bytes. */
function isBinary(decoded: string): boolean {
  const odd = decoded.slice(0, 65_536).replace(/[\t-\r -\ufffc]+/g, '').length;
  return odd > 2 + Math.min(decoded.length, 65_536) / 50;
}

export function decodeAs(encoding: string, bytes: Buffer): string {
  if (encoding === 'utf-8') return bytes.toString('utf8');
  // Without `stream`, Node 20 takes a short cut that reads windows-1252 as Latin-1.
  return new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes, { stream: true });
}

type Detection = { readonly encoding: string; readonly bom: boolean; readonly encodingWarning?: string };

function detectEncoding(bytes: Buffer, path: string, legacyEncoding: string): Detection {
  const start = bytes.toString('hex', 0, 4);
  if (start === 'fffe0000' || start === '0000feff') {
    throw new WsError('encoding', `${path} is in UTF-32, which is not supported`, 'Save it as UTF-8.');
  }
  if (start.startsWith('fffe')) return { encoding: 'utf-16le', bom: true };
  if (start.startsWith('feff')) return { encoding: 'utf-16be', bom: true };
  if (bytes.includes(0)) return { encoding: unmarkedUtf16(bytes) ?? 'utf-8', bom: false };
  const bom = start.startsWith('efbbbf');
  if (isUtf8(bytes)) return { encoding: 'utf-8', bom };
  if (bom || isMostlyUtf8(bytes))
    return { encoding: 'utf-8', bom, encodingWarning: 'it is UTF-8 with some invalid bytes' };
  if (legacyEncoding !== 'auto') return { encoding: legacyEncoding, bom };
  const encodingWarning = looksWestern(bytes)
    ? undefined
    : 'it is in a legacy code page that cannot be told from its bytes';
  return { encoding: WESTERN, bom, encodingWarning };
}

/** In UTF-16 Markdown the zero bytes fall on one side of each pair, and no pair is a control character. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  if (bytes.length % 2 !== 0) return undefined;
  const sample = bytes.subarray(0, 4096);
  const zerosAt = (side: number): number => sample.filter((byte, index) => byte === 0 && index % 2 === side).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.max(even, odd) < Math.max(sample.length / 16, Math.min(even, odd) * 4)) return undefined;
  const encoding = odd > even ? 'utf-16le' : 'utf-16be';
  return /[^\t\n\r -\uffff]/.test(decodeAs(encoding, sample)) ? undefined : encoding;
}

function isMostlyUtf8(bytes: Buffer): boolean {
  const text = bytes.toString('utf8');
  const valid = text.replace(/[^\u0080-\ufffc]+/g, '').length;
  return valid >= text.replace(/[^\ufffd]+/g, '').length;
}

/** Western text has the odd accent among ASCII letters; other scripts have whole words of high bytes. */
function looksWestern(bytes: Buffer): boolean {
  return !/[\u0080-\u00ff]{4}/.test(bytes.toString('latin1'));
}

function dominantLineEnd(raw: string): TextForm['lineEnd'] {
  if (!raw.includes('\r')) return '\n';
  if (!raw.includes('\n')) return '\r';
  return (raw.split('\r\n').length - 1) * 2 > raw.split('\n').length - 1 ? '\r\n' : '\n';
}
