import { join } from 'node:path';
import { projectTranscripts, signatureOf } from '../../core/workspace/project-transcripts.ts';
import type { Edit, Workspace } from '../../core/workspace/workspace.ts';
import { runningSessions } from '../../platform/claude/running-sessions.ts';
import type { Instruction } from '../../platform/claude/transcripts/digest.ts';
import { Exchanges } from '../../platform/claude/transcripts/exchanges.ts';
import { readDigest } from '../../platform/claude/transcripts/read-digest.ts';
import { asStrings, parseObject, toJson } from '../../platform/json.ts';
import { shortHash } from '../../platform/text/hash.ts';
import { plural } from '../../platform/text/phrases.ts';
import { oneLine } from '../../platform/text/printable.ts';
import { projectInstructions } from '../loaded/project-instructions.ts';
import { addMemory } from '../memory/remember.ts';
import { missingDecisions, wordsOf } from './missing-decisions.ts';
import { storedInProfile } from './profiles.ts';
import { type Guess, guessStanding } from './standing-guesses.ts';
import { readStoredSession } from './stored-handoffs.ts';

/** Something that the person said in a past session, and that memory does not hold. */
export type Suggestion = Pick<Instruction | Guess, 'text' | 'kind'> & {
  /** The same wherever these words were said. */
  readonly id: string;
  readonly sessionId: string;
};

type Said = {
  readonly sessionId: string;
  readonly at: number;
  readonly instructions: ReadonlyArray<Instruction | Guess>;
};

const FORMAT_VERSION = 1;
const QUICK_SESSIONS = 20;
/** Where each kind is stored, in the order in which they are listed. */
const SECTIONS = { instruction: 'Preferences', correction: 'Corrections', guess: 'Preferences', decision: 'Decisions' };

const settledPath = ({ stateFolder }: Workspace): string => join(stateFolder, 'suggestions.json');

function settledIds(workspace: Workspace): string[] {
  const text = workspace.problems.attempt(() => workspace.files.read(settledPath(workspace)))?.text;
  return asStrings(parseObject(text ?? '{}')?.settled);
}

/** These are left out, since a running session would change the numbers between listing and choosing. */
function runningIds({ claude, host }: Workspace): Set<string | undefined> {
  const ids = runningSessions(claude.configFolder).map(({ sessionId }) => sessionId);
  return new Set([...ids, host.env.CLAUDE_CODE_SESSION_ID]);
}

const placeOf = ({ kind }: Instruction | Guess): number => Object.keys(SECTIONS).indexOf(kind);
const scoreOf = (said: Instruction | Guess): number => (said.kind === 'guess' ? said.score : 0);

/**
 * Instructions first. Guesses are in the order of their scores, and otherwise the newest come first. `isQuick` is for
 * a hook: it reads only the latest stored handoffs.
 */
export function findSuggestions(workspace: Workspace, isQuick = false): Suggestion[] {
  const running = runningIds(workspace);
  const sessions = [
    ...storedSaid(workspace, isQuick ? QUICK_SESSIONS : Infinity),
    ...(isQuick ? [] : recordedSaid(workspace)),
  ];
  const ranked = sessions
    .filter(({ sessionId }) => !running.has(sessionId))
    .flatMap(({ instructions, ...session }) => instructions.map((instruction) => ({ ...instruction, ...session })))
    .sort((left, right) => placeOf(left) - placeOf(right) || scoreOf(right) - scoreOf(left) || right.at - left.at);
  const seen = new Set(settledIds(workspace));
  const found: Suggestion[] = [];
  for (const { text, kind, sessionId } of ranked) {
    const id = shortHash(wordsOf(text).join(' '));
    if (!seen.has(id)) found.push({ text: oneLine(text), kind, id, sessionId });
    seen.add(id);
  }
  if (found.length === 0) return [];
  const alsoIn = projectInstructions(workspace).map(({ path }) => path);
  const missing = new Set(
    missingDecisions(
      workspace,
      found.map(({ text }) => text),
      alsoIn,
    ),
  );
  return found.filter(({ text }) => missing.has(text));
}

function storedSaid(workspace: Workspace, limit: number): Said[] {
  const said: Said[] = [];
  for (const { path } of storedInProfile(workspace, (file) => file.endsWith('.json'))) {
    const stored = readStoredSession(path);
    if (stored) said.push({ sessionId: stored.sessionId, at: stored.at, instructions: stored.digest.instructions });
    if (said.length >= limit) break;
  }
  return said;
}

/**
 * Transcripts also hold the sessions from before the hooks were installed, and the sentences that a hook has no time
 * to weigh. Each is read when its turn comes, and is cached, so a caller that must stay responsive can go through them
 * before it asks for the suggestions.
 */
export function* recordedSaid(workspace: Workspace): Generator<Said> {
  const { cache, problems } = workspace;
  const running = runningIds(workspace);
  for (const file of projectTranscripts(workspace, ({ sessionId }) => !running.has(sessionId))) {
    const read = (): Said['instructions'] => {
      const exchanges = new Exchanges();
      const { instructions } = readDigest(file, undefined, (record) => exchanges.add(record));
      return [...instructions, ...guessStanding(exchanges.all, instructions)];
    };
    const instructions = problems.attempt(() => cache.remember(`standing:${file.path}`, signatureOf(file), read)) ?? [];
    yield { sessionId: file.sessionId, at: file.modifiedAt, instructions };
  }
}

/** Stores some in MEMORY.md and silences others. None of them is suggested again, even if its entry is reworded. */
export function settleSuggestions(added: readonly Suggestion[], dismissed: readonly Suggestion[] = []): Edit {
  return async (workspace) => {
    if (added.length + dismissed.length === 0) return { description: 'There is nothing to suggest' };
    const [lines, warnings] = [[] as string[], new Set<string>()];
    for (const { text, kind } of added) {
      const { description, notes = [] } = await addMemory(text, SECTIONS[kind])(workspace);
      lines.push(description);
      for (const note of notes) warnings.add(note);
    }
    const settled = [...new Set([...settledIds(workspace), ...[...added, ...dismissed].map(({ id }) => id)])];
    workspace.files.write(settledPath(workspace), `${toJson({ version: FORMAT_VERSION, settled })}\n`);
    const done = [
      added.length > 0 && `Added ${plural(added.length, 'suggestion')} to MEMORY.md`,
      dismissed.length > 0 && `Dismissed ${plural(dismissed.length, 'suggestion')}`,
    ];
    return { description: done.filter(Boolean).join('. '), notes: [...lines, ...warnings] };
  };
}
