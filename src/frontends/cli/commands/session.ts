import { displayPath } from '../../../core/workspace/workspace.ts';
import type { Handoff } from '../../../features/sessions/handoff.ts';
import { handoffText } from '../../../features/sessions/handoff-text.ts';
import { findSession, listSessions } from '../../../features/sessions/list-sessions.ts';
import { addDecisions, missingDecisions } from '../../../features/sessions/missing-decisions.ts';
import { prepareHandoff } from '../../../features/sessions/save-handoff.ts';
import { type Match, searchSessions } from '../../../features/sessions/search-sessions.ts';
import { summarizeSession } from '../../../features/status/read-status.ts';
import { WsError } from '../../../platform/errors.ts';
import { formatMinute } from '../../../platform/text/dates.ts';
import { shorten } from '../../../platform/text/phrases.ts';
import { oneLine } from '../../../platform/text/printable.ts';
import { printMessage } from '../../output.ts';
import { type CommandGroup, countOf, limitOption } from '../command.ts';
import type { Invocation } from '../invocation.ts';
import { ask } from '../prompts.ts';
import { table } from '../table.ts';

type SaveOptions = {
  task?: string;
  progress?: string;
  decision?: string[];
  next?: string[];
  blocker?: string[];
  failed?: string[];
};

const asJson = (handoff: Handoff): object => ({ ...handoff, ...summarizeSession(handoff) });

export const sessionCommands: CommandGroup = {
  name: 'session',
  summary: 'Search past sessions, and write or show the handoff for the next. Name a session by the start of its id',
  commands: [
    {
      usage: 'session save',
      summary: 'Write a handoff. What you leave out comes from the session',
      example: 'session save --task "CSV export" --progress 60 --next "Add date filters"',
      options: [
        { flags: '--task <text>', help: 'The current task' },
        { flags: '--progress <percent>', help: 'How much of it is done' },
        { flags: '--decision <text>', help: 'A decision, with its reason', repeats: true },
        { flags: '--next <text>', help: 'A next step', repeats: true },
        { flags: '--blocker <text>', help: 'What stands in the way', repeats: true },
        { flags: '--failed <text>', help: 'A failed approach: "what — why"', repeats: true },
      ],
      async run(invocation, _, { task, progress, decision, next, blocker, failed }: SaveOptions) {
        const percent = progress === undefined ? undefined : Number(progress.replace(/%$/, ''));
        const account = { task, progress: percent, decisions: decision, nextSteps: next, blockers: blocker, failed };
        await invocation.apply(await prepareHandoff(invocation.workspace, account));
      },
    },
    {
      usage: 'session show [id]',
      summary: "Print a session's handoff; the last one by default",
      example: 'session show',
      run(invocation, [id]) {
        const handoff = findSession(invocation.workspace, id);
        const text = handoffText(invocation.workspace, handoff);
        invocation.show({ version: 1, ...asJson(handoff), text }, () => text.trimEnd());
      },
    },
    {
      usage: 'session list',
      summary: "List the project's sessions, newest first",
      example: 'session list --limit 5',
      options: [limitOption(20)],
      isDefault: true,
      run(invocation, _, { limit }: { limit?: string }) {
        const sessions = listSessions(invocation.workspace, countOf(limit, 20));
        const rows = sessions.map(({ sessionId, at, isRunning, source, branch, task }) => [
          sessionId?.slice(0, 13) ?? '-',
          formatMinute(new Date(at)),
          isRunning ? 'running' : source,
          branch ?? '',
          shorten(task, 80),
        ]);
        const summaries = sessions.map((session) => ({ ...summarizeSession(session), running: session.isRunning }));
        invocation.show({ version: 1, sessions: summaries }, () => table(rows) || 'No sessions yet.');
      },
    },
    {
      usage: 'session recover [id]',
      summary: 'Rebuild the last handoff, and add the decisions that MEMORY.md lacks',
      example: 'session recover --add 1,3',
      options: [{ flags: '--add <numbers>', help: 'Add these of the listed decisions, or "all", as --yes does' }],
      run: (invocation, [id], { add }: { add?: string }) => recover(invocation, id, add),
    },
    {
      usage: 'session search <words...>',
      summary: 'Find the past sessions that answer a question, best first. Words in "quotes" must occur as they are',
      example: 'session search why did we drop the redis cache',
      options: [limitOption(20)],
      run(invocation, [words = ''], { limit }: { limit?: string }) {
        const results = searchSessions(invocation.workspace, words, countOf(limit, 20));
        invocation.workspace.cache.save();
        invocation.show({ version: 1, results }, () => matchesText(results) || 'No past conversation has those words.');
      },
    },
  ],
};

/** The matches of one session follow each other, so its command is printed once, below them. */
function matchesText(matches: readonly Match[]): string {
  const entries = matches.map(({ sessionId, at, role, text, command }, index) => {
    const entry = `${oneLine(sessionId)}  ${formatMinute(new Date(at))}  ${role}\n  ${text}`;
    return matches[index + 1]?.sessionId === sessionId ? entry : `${entry}\n  → ${oneLine(command)}\n`;
  });
  return entries.join('\n').trimEnd();
}

async function recover(invocation: Invocation, id: string | undefined, add: string | undefined): Promise<void> {
  const { workspace, flags, canPrompt } = invocation;
  const handoff = findSession(workspace, id);
  const missing = missingDecisions(workspace, handoff.decisions);
  const text = handoffText(workspace, handoff);
  const report = { version: 1, ...asJson(handoff), missingDecisions: missing, text };
  const given = add ?? (flags.yes ? 'all' : undefined);
  if (!flags.json || given === undefined) {
    const source = `Source: ${handoff.source === 'transcript' ? 'the transcript' : 'the handoff'} ${displayPath(workspace, handoff.path)}`;
    const list = missing.map((decision, index) => `  ${index + 1}. ${oneLine(decision)}`);
    const lacking =
      list.length > 0 ? ['Decisions that MEMORY.md lacks:', ...list] : ['MEMORY.md lacks none of its decisions.'];
    invocation.show(report, () => [source, '', text, ...lacking].join('\n'));
  }
  if (given === undefined && missing.length === 0) return;
  const choice = given ?? (canPrompt ? await ask('Add which? (numbers, "all", or Enter for none)') : undefined);
  if (choice === undefined) printMessage('Add them with --add 1,2 or --add all.');
  if (!choice) return;
  const edit = addDecisions(chosenFrom(missing, choice));
  await invocation.apply(async (draft) => ({ ...report, ...(await edit(draft)) }));
}

function chosenFrom(decisions: readonly string[], choice: string): readonly string[] {
  if (choice.toLowerCase() === 'all') return decisions;
  return [...new Set(choice.split(/[\s,]+/).filter(Boolean))].map((number) => {
    const decision = decisions[Number(number) - 1];
    if (decision) return decision;
    throw new WsError('usage', `There is no decision "${number}"`, 'Give numbers from the list, or "all".');
  });
}
