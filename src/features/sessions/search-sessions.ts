import { projectTranscripts } from '../../core/workspace/project-transcripts.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { promptIn, replyIn, summaryIn } from '../../platform/claude/transcripts/messages.ts';
import { recordIn } from '../../platform/claude/transcripts/read-digest.ts';
import type { TranscriptFile } from '../../platform/claude/transcripts/transcript-files.ts';
import { WsError } from '../../platform/errors.ts';
import { LineReader } from '../../platform/files/line-reader.ts';
import { asString } from '../../platform/json.ts';
import { shorten } from '../../platform/text/phrases.ts';
import { oneLine } from '../../platform/text/printable.ts';
import { maskSecrets } from '../../platform/text/secrets.ts';

export type Match = {
  readonly sessionId: string;
  readonly path: string;
  readonly at: string;
  readonly role: 'user' | 'assistant' | 'summary';
  readonly text: string;
};

/** The prompts, replies and summaries that hold all of the words, newest first. */
export function searchSessions(workspace: Workspace, query: string, limit: number): Match[] {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  if (words.length === 0) throw new WsError('usage', 'There is nothing to search for', 'Give at least one word.');
  const ownId = workspace.host.env.CLAUDE_CODE_SESSION_ID;
  // Keyed by record id, because a forked session repeats the records of the original.
  const matches = new Map<string, Match>();
  for (const file of projectTranscripts(workspace, ({ sessionId }) => sessionId !== ownId)) {
    workspace.problems.attempt(() => searchFile(file, words, matches, limit));
    if (matches.size >= limit) break;
  }
  return [...matches.values()];
}

function searchFile(file: TranscriptFile, words: readonly string[], matches: Map<string, Match>, limit: number): void {
  const { sessionId, path, modifiedAt } = file;
  // JSON may escape all else, so only plain ASCII can be looked for before parsing.
  const sieves = words.flatMap((word) => word.match(/[a-z0-9]{2,}/g) ?? []).map((part) => new RegExp(part, 'i'));
  const holdsAll = (text: string): boolean => words.every((word) => text.toLowerCase().includes(word));
  LineReader.use(path, (reader) => {
    for (const line of reader.backward()) {
      const raw = line.bytes.toString('latin1');
      const record = sieves.every((sieve) => sieve.test(raw)) ? recordIn(line) : undefined;
      if (!record) continue;
      const [prompt, reply] = [promptIn(record)?.text, replyIn(record)];
      const said = prompt || reply || summaryIn(record);
      const text = holdsAll(said) ? oneLine(maskSecrets(said)) : '';
      if (!holdsAll(text)) continue;
      const at = new Date(Date.parse(asString(record.timestamp) ?? '') || modifiedAt).toISOString();
      const role = prompt ? 'user' : reply ? 'assistant' : 'summary';
      const start = Math.max(0, text.lastIndexOf(' ', text.toLowerCase().indexOf(words[0] ?? '') - 60));
      const excerpt = `${start > 0 ? '…' : ''}${shorten(text.slice(start), 240)}`;
      const key = `${record.uuid} ${excerpt}`;
      if (!matches.has(key)) matches.set(key, { sessionId, path, at, role, text: excerpt });
      if (matches.size >= limit) return;
    }
  });
}
