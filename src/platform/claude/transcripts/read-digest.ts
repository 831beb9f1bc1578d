import { basename } from 'node:path';
import { type Line, LineReader } from '../../files/line-reader.ts';
import { asString, type JsonObject, parseObject } from '../../json.ts';
import { type Digest, emptyDigest, withSecretsMasked } from './digest.ts';
import { foldRecord } from './fold-record.ts';
import { isFiller, promptIn } from './messages.ts';
import { subagentTranscripts, type TranscriptFile } from './transcript-files.ts';

const MEGABYTE = 1024 * 1024;
/** More unread text than this would delay a hook, so only its ends are read. */
const WHOLE_BYTES = 16 * MEGABYTE;
const HEAD_BYTES = MEGABYTE / 4;
const TAIL_BYTES = MEGABYTE;
/** How far from the end the last request is looked for. */
const SEARCH_BYTES = 8 * MEGABYTE;

type Fold = (record: JsonObject) => void;

/** Reads what was added to a transcript since `earlier` was made from it. `alsoFold` gets each of its own records. */
export function readDigest(file: TranscriptFile, earlier?: Digest, alsoFold?: Fold): Digest {
  const digest: Digest = earlier && earlier.offset <= file.size ? JSON.parse(JSON.stringify(earlier)) : emptyDigest();
  digest.offset = foldFile(digest, file.path, digest.offset, WHOLE_BYTES, false, alsoFold);
  let room = digest.isPartial ? TAIL_BYTES : WHOLE_BYTES;
  for (const { path, size } of subagentTranscripts(file, digest.startedAt)) {
    const from = digest.agentOffsets[basename(path)] ?? 0;
    if (from >= size || room <= 0) continue;
    digest.agentOffsets[basename(path)] = foldFile(digest, path, from, room, true);
    room -= size - from;
  }
  return withSecretsMasked(digest);
}

/** Returns the offset at which the next read should start. */
function foldFile(
  digest: Digest,
  path: string,
  from: number,
  wholeBytes: number,
  isSidechain: boolean,
  alsoFold?: Fold,
): number {
  // Older clients keep titles in `summary` records, those of other sessions too. The leaf tells whose it is.
  const [titles, uuids] = [new Map<unknown, unknown>(), new Set<unknown>()];
  let offset = from;
  const fold = (lines: Iterable<Line>): void => {
    for (const line of lines) {
      const record = recordIn(line);
      // The last line may still be being written, so it is read again next time.
      if (record || line.isWhole) offset = line.end;
      if (!record) continue;
      if (record.type === 'summary') titles.set(record.leafUuid, record.summary);
      else uuids.add(record.uuid);
      foldRecord(digest, isSidechain ? { ...record, isSidechain } : record);
      alsoFold?.(record);
    }
  };
  LineReader.use(path, (reader) => {
    if (reader.size - from <= Math.max(wholeBytes, HEAD_BYTES + TAIL_BYTES)) return fold(reader.forward(from));
    digest.isPartial = true;
    fold(reader.forward(from, from + HEAD_BYTES));
    const { request, tail } = findTail(reader, offset, !isSidechain);
    if (request) fold(reader.forward(request.start, request.end));
    fold(reader.forward(tail));
  });
  for (const [leaf, title] of titles) if (uuids.has(leaf)) digest.title ??= asString(title);
  return offset;
}

export function recordIn({ bytes }: Line): JsonObject | undefined {
  // Skip the stored API requests without parsing them. They are most of the file, and only repeat its messages.
  if (bytes.toString('latin1', 0, 20) === '{"type":"api-request') return undefined;
  return parseObject(bytes.toString('utf8').replace(/^\ufeff/, ''));
}

type Tail = { readonly tail: number; readonly request?: Pick<Line, 'start' | 'end'> };

/** Where the last stretch starts, and the last request if it lies before that. */
function findTail(reader: LineReader, floor: number, wantsRequest: boolean): Tail {
  let [tail, isSearching, searched] = [reader.size, wantsRequest, 0];
  // One huge line must not use up the stretch, so a line counts for at most this much.
  const weightOf = ({ start, end }: Line): number => Math.min(end - start, HEAD_BYTES);
  for (const line of reader.backward(Math.max(floor, reader.size - 5 * SEARCH_BYTES))) {
    searched += weightOf(line);
    const isInTail = searched <= TAIL_BYTES;
    if (isInTail) tail = line.start;
    else if (!isSearching || searched > SEARCH_BYTES) break;
    if (!isSearching || !setsTask(line)) continue;
    if (!isInTail) return { tail, request: { start: line.start, end: line.end } };
    isSearching = false;
  }
  return { tail };
}

function setsTask(line: Line): boolean {
  const start = line.bytes.toString('latin1', 0, 600);
  const record = /"(tool_result|assistant)"/.test(start) ? undefined : recordIn(line);
  const prompt = record && promptIn(record);
  return prompt !== undefined && !prompt.isCommand && !isFiller(prompt.text);
}
