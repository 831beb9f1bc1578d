import { basename } from 'node:path';
import { type OwnTranscript, projectTranscripts, signatureOf } from '../../core/workspace/project-transcripts.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { type Passage, readPassages } from '../../platform/claude/transcripts/passages.ts';
import { subagentsBySession, type TranscriptFile } from '../../platform/claude/transcripts/transcript-files.ts';
import { Corpus } from '../../platform/search/corpus.ts';
import { foldAll } from '../../platform/search/terms.ts';
import { shellWord } from '../../platform/text/phrases.ts';
import { fileSafe } from '../../platform/text/slug.ts';
import { type Handoff, NOT_RECORDED } from './handoff.ts';
import { storedInProfile } from './profiles.ts';
import { readStoredHandoff } from './session-handoff.ts';

/** One entry of a handoff. */
export type HandoffEntry = { readonly text: string; readonly handoff: Handoff };

/** All that can be searched of one session. */
export type Conversation = {
  readonly sessionId: string;
  readonly modifiedAt: number;
  /** The shell command that resumes it, or that shows its handoff once the transcript has gone. */
  readonly command: string;
  readonly corpus: Corpus<Passage | HandoffEntry>;
};

/** What has been read, by session. A caller that searches again keeps it, and only changed sessions are read anew. */
export type SearchMemory = Map<string, { readonly signature: string; readonly corpus: Conversation['corpus'] }>;

type Sources = { transcript?: OwnTranscript; readonly stored: Array<{ path: string; modifiedAt: number }> };

/** The project's sessions but the one that asks, newest first. */
export function readConversations(workspace: Workspace, memory: SearchMemory): Conversation[] {
  return [...eachConversation(workspace, memory)].sort((left, right) => right.modifiedAt - left.modifiedAt);
}

/** Reads them one at a time, so that a screen can answer keys in between. */
export function* eachConversation(workspace: Workspace, memory: SearchMemory): Generator<Conversation> {
  const sources = new Map<string, Sources>();
  for (const transcript of projectTranscripts(workspace)) {
    const name = fileSafe(transcript.sessionId);
    if (!sources.has(name)) sources.set(name, { transcript, stored: [] });
  }
  // An automatic handoff only repeats its transcript, while a written one adds to it.
  const isWanted = (path: string): boolean => path.endsWith('.md') || !sources.has(basename(path, '.json'));
  for (const file of storedInProfile(workspace, isWanted)) {
    const name = basename(file.path).replace(/\.\w+$/, '');
    if (!sources.get(name)?.stored.push(file)) sources.set(name, { stored: [file] });
  }
  sources.delete(fileSafe(workspace.host.env.CLAUDE_CODE_SESSION_ID ?? ''));
  for (const name of memory.keys()) if (!sources.has(name)) memory.delete(name);

  const subagents = subagentsBySession([...sources.values()].flatMap(({ transcript }) => transcript ?? []));
  for (const [name, { transcript, stored }] of sources) {
    const files = transcript ? [transcript, ...(subagents.get(transcript.sessionId) ?? [])] : [];
    const signature = [...files.map((file) => file.path + signatureOf(file)), JSON.stringify(stored)].join();
    const known = memory.get(name);
    const corpus = known?.signature === signature ? known.corpus : readCorpus(workspace, files, stored);
    memory.set(name, { signature, corpus });
    const { sessionId = name, modifiedAt = stored[0]?.modifiedAt ?? 0 } = transcript ?? {};
    const command = transcript ? resumeCommand(workspace, transcript) : `claude-ws session show ${shellWord(name)}`;
    yield { sessionId, modifiedAt, command, corpus };
  }
}

function resumeCommand({ host }: Workspace, { sessionId, folder }: OwnTranscript): string {
  return `${folder === host.cwd ? '' : `cd ${shellWord(folder)} && `}claude --resume ${shellWord(sessionId)}`;
}

function readCorpus(
  workspace: Workspace,
  transcripts: readonly TranscriptFile[],
  stored: Sources['stored'],
): Conversation['corpus'] {
  const passages = transcripts.map(({ path }) => workspace.problems.attempt(() => readPassages(path)) ?? []);
  const entries = stored.map(({ path }) => entriesOf(workspace, readStoredHandoff(workspace, path, [])));
  const items = ([] as Array<Passage | HandoffEntry>).concat(...passages, ...entries);
  return new Corpus(items, ({ text }) => text, foldAll);
}

function entriesOf({ files }: Workspace, handoff: Handoff | undefined): HandoffEntry[] {
  if (!handoff) return [];
  const { path, writtenPath, task, title, requests = [], commits = [], lastReply, summary } = handoff;
  const lists = [handoff.decisions, handoff.nextSteps, handoff.blockers, handoff.failed, requests, commits];
  // A written handoff may say more than our fields hold.
  const paragraphs = path === writtenPath ? (files.read(path)?.text ?? '').split(/^#+ .*$/m).slice(2) : [];
  const texts = [
    task,
    title,
    ...(paragraphs.length > 0 ? paragraphs : [...lists.flat(), lastReply, summary, handoff.files.join(' ')]),
  ];
  return [...new Set(texts.map((text) => text?.trim()))].flatMap((text) =>
    text && text !== NOT_RECORDED ? [{ text, handoff }] : [],
  );
}
