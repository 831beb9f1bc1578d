import { asObject, type JsonObject, parseObject } from '../../platform/json.ts';
import { type KnowledgeRecord, toRecord } from './record.ts';

export const LOG_VERSION = 1;

export type LogLine = JsonObject & { readonly id: string; readonly at: string };

export type Folded = {
  readonly records: Map<string, KnowledgeRecord>;
  /** Numbers, from 1, of the lines that could not be read. */
  readonly damaged: readonly number[];
};

/**
 * Each line sets some fields of one record, and the latest line wins each field. So the result does not depend on
 * the order of the lines, or on repeats. `bases` are records from other files, which lines may amend.
 */
export function foldLog(lines: readonly string[], bases: readonly KnowledgeRecord[]): Folded {
  const records = new Map(bases.map((base) => [base.id, base]));
  const [firstLines, amended] = [new Map<string, LogLine>(), new Map<string, LogLine[]>()];
  const damaged: number[] = [];
  lines.forEach((text, index) => {
    if (text.trim() === '') return;
    const line = parseObject(text);
    if (!isLogLine(line)) damaged.push(index + 1);
    else if (!firstLines.has(line.id)) firstLines.set(line.id, line);
    else if (!amended.get(line.id)?.push(line)) amended.set(line.id, [firstLines.get(line.id) ?? line, line]);
  });
  firstLines.forEach((first, id) => {
    const base = bases.length > 0 ? records.get(id) : undefined;
    const own = amended.get(id)?.sort(byTime) ?? (base && [first]);
    const fields = own ? merged(base ?? { createdAt: own[0]?.at }, own) : first;
    if (!base && fields.source !== undefined) fields.source = undefined;
    const record = toRecord(id, fields, own?.at(-1)?.at ?? first.at);
    if (record) records.set(id, record);
  });
  return { records, damaged };
}

function isLogLine(line: JsonObject | undefined): line is LogLine {
  return line?.v === LOG_VERSION && typeof line.id === 'string' && typeof line.at === 'string';
}

function byTime(left: LogLine, right: LogLine): number {
  return compare(left.at, right.at) || compare(JSON.stringify(left), JSON.stringify(right));
}

function merged(start: JsonObject, lines: readonly LogLine[]): JsonObject {
  const fields: JsonObject = Object.assign(Object.create(null), start, ...lines);
  const links: JsonObject = Object.assign(Object.create(null), ...lines.map((line) => asObject(line.links)));
  return { ...fields, source: start.source, links };
}

export const compare = (left: string, right: string): number => (left < right ? -1 : Number(left > right));

/** Picks the lines that can affect a warning or a failure, because hooks have no time to parse the whole log. */
export function cautionLines(lines: readonly string[]): string[] {
  const idOf = (line: string): string | undefined => /"id": ?"([^"]+)"/.exec(line)?.[1];
  const failed = new Set(lines.filter((line) => /"worked": ?false/.test(line)).map(idOf));
  return lines.filter(
    (line) =>
      /"kind": ?"(warning|failure)"|"links"|"mirror"/.test(line) ||
      !line.includes('"kind"') ||
      (failed.size > 0 && failed.has(idOf(line))),
  );
}
