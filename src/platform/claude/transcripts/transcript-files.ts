import { statSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { type Line, LineReader } from '../../files/line-reader.ts';
import { namesIn } from '../../files/private-files.ts';
import { asString, parseObject } from '../../json.ts';

export type TranscriptFile = {
  readonly path: string;
  readonly sessionId: string;
  readonly size: number;
  readonly modifiedAt: number;
};

/** How far into a transcript, from either end, its folder is looked for. */
const FOLDER_WINDOW_BYTES = 2 * 1024 * 1024;

export function transcriptAt(path: string): TranscriptFile | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    const sessionId = path.slice(path.lastIndexOf(sep) + 1).replace(/\.jsonl$/, '');
    return stats?.isFile() && stats.size > 0
      ? { path, sessionId, size: stats.size, modifiedAt: stats.mtimeMs }
      : undefined;
  } catch {
    return undefined;
  }
}

/** The sessions in one of Claude Code's project folders, newest first. Older clients put subagents beside them. */
export function listTranscripts(folder: string): TranscriptFile[] {
  const names = namesIn(folder).filter((name) => name.endsWith('.jsonl') && !name.startsWith('agent-'));
  return names
    .flatMap((name) => transcriptAt(`${folder}${sep}${name}`) ?? [])
    .sort((left, right) => right.modifiedAt - left.modifiedAt);
}

function agentsIn(folder: string): TranscriptFile[] {
  return namesIn(folder).flatMap((name) =>
    /^agent-.*\.jsonl$/.test(name) ? (transcriptAt(join(folder, name)) ?? []) : [],
  );
}

const subagentsFolder = (path: string): string => join(path.replace(/\.jsonl$/, ''), 'subagents');

/** A session's subagents: in a folder of its own, or with older clients beside it, named for no session. */
export function subagentTranscripts({ path, sessionId }: TranscriptFile, startedAt = 0): TranscriptFile[] {
  const isOwn = (file: TranscriptFile): boolean =>
    file.modifiedAt >= startedAt && recordedField(file.path, 'sessionId', 'first') === sessionId;
  const all = [...agentsIn(subagentsFolder(path)), ...agentsIn(dirname(path)).filter(isOwn)];
  return all.sort((left, right) => right.modifiedAt - left.modifiedAt);
}

/** The same for many sessions, by their ids. Each file of an older client is opened only once. */
export function subagentsBySession(sessions: readonly TranscriptFile[]): Map<string, TranscriptFile[]> {
  const found = new Map(sessions.map(({ sessionId, path }) => [sessionId, agentsIn(subagentsFolder(path))]));
  for (const file of [...new Set(sessions.map(({ path }) => dirname(path)))].flatMap(agentsIn)) {
    found.get(recordedField(file.path, 'sessionId', 'first') ?? '')?.push(file);
  }
  return found;
}

/** The working folder of a transcript's first or last message. The folder's name cannot tell, as it is lossy. */
export function recordedFolder(path: string, end: 'first' | 'last'): string | undefined {
  return recordedField(path, 'cwd', end);
}

/** The version of Claude Code that last wrote to a transcript. */
export const recordedVersion = (path: string): string | undefined => recordedField(path, 'version', 'last');

function recordedField(path: string, key: string, end: 'first' | 'last'): string | undefined {
  const search = (lines: Iterable<Line>): string | undefined => {
    for (const { bytes } of lines) {
      const value = bytes.includes(`"${key}"`)
        ? asString(parseObject(bytes.toString('utf8').trim())?.[key])
        : undefined;
      if (value) return value;
    }
    return undefined;
  };
  try {
    return LineReader.use(path, (reader) =>
      search(
        end === 'first' ? reader.forward(0, FOLDER_WINDOW_BYTES) : reader.backward(reader.size - FOLDER_WINDOW_BYTES),
      ),
    );
  } catch {
    return undefined;
  }
}
