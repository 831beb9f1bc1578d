import { asArray, asObject, asString, type JsonObject } from '../../json.ts';
import { shortHash } from '../../text/hash.ts';
import { maskSecrets } from '../../text/secrets.ts';
import { EDITING_TOOLS, editedPath } from '../tools.ts';
import { missingProgram, purposeOf, runs } from './command-purpose.ts';
import { type Call, type Digest, type Failure, withLatest } from './digest.ts';
import { foldDialogAnswer, foldMemoryWrite, foldRefusal, noteApprovedPlan } from './fold-words.ts';
import { refusalReasonIn, textOf } from './messages.ts';
import { isChore, planTitle } from './prompt-kinds.ts';
import { pathsChangedBy } from './shell-changes.ts';

const MAX_FILES = 200;
const MAX_ITEMS = 20;
const MAX_TODOS = 100;
const MAX_OPEN_CALLS = 50;

const PLAN_PATH = /[\\/]\.claude[\\/]plans[\\/].*\.md$/;
const PLAN_COMMAND = /claude-ws(?:\.cjs)?['"]? plan (?:check|show|new) (?:"([^"]+)"|'([^']+)'|(\w\S*))/;
const MEMORY_PATH = /[\\/]projects[\\/][^\\/]+[\\/]memory[\\/].*\.md$/;
const INSTRUCTIONS_PATH = /[\\/](?:CLAUDE|AGENTS)(?:\.local)?\.md$/;
/** When one of these is missing, Claude just uses its namesake or does without. */
const STOOD_IN_FOR = /^(?:python|pip|timeout|rg|tree|jq|bc|fd|head|tail|grep|ls|cat|wc)$/;
const COMMIT_MESSAGE = /\bgit commit\b[^\n]{0,60}? -\w*m ["'](?:\$\(cat <<[^\n]*\n)?([^\n"]+)/;
const REFUSAL =
  /^(The user doesn't want|\[Request interrupted|<tool_use_error>|Permission (to use|for)|PreToolUse|Claude requested permission|This command requires approval)/;

export function notePlan(digest: Digest, reference: string): void {
  digest.plans = withLatest(digest.plans, reference, MAX_ITEMS);
}

export function foldCall(digest: Digest, block: JsonObject, record: JsonObject): void {
  const [name, input] = [asString(block.name) ?? '', asObject(block.input)];
  const [path, command] = [editedPath(input), asString(input.command)];
  const wait = (call: Call): void => {
    digest.calls[`#${block.id}`] = call;
    for (const id of Object.keys(digest.calls).slice(0, -MAX_OPEN_CALLS)) delete digest.calls[id];
  };
  const plan = path && PLAN_PATH.test(path) ? path : planNamedIn(name, input);
  if (plan) notePlan(digest, plan);

  const isEdit = path && !plan && EDITING_TOOLS.includes(name);
  const isMemory = isEdit && MEMORY_PATH.test(path);
  if (isEdit && !record.isSidechain && (isMemory || INSTRUCTIONS_PATH.test(path)))
    foldMemoryWrite(digest, isMemory ? isNoteOnWork(path, input) : false);

  if (isEdit && !isMemory) wait({ kind: 'edit', text: path });
  else if (command && name === 'Bash' && !input.run_in_background) {
    const files = projectPaths(digest, command, asString(record.cwd));
    wait({ kind: 'command', text: command.slice(0, 2000), key: commandKey(command), files });
  } else if (record.isSidechain) return;
  else if (name === 'ExitPlanMode') wait({ kind: 'plan', text: planTitle(asString(input.plan) ?? '') ?? '' });
  else if (name === 'TaskCreate') wait({ kind: 'task', text: asString(input.subject) ?? '' });
  else if (name === 'TaskUpdate') updateTask(digest, input);
  else if (name === 'TodoWrite') {
    const todos = asArray(input.todos).slice(0, MAX_TODOS).map(asObject);
    digest.todos = todos.map((todo) => ({ text: asString(todo.content) ?? '', status: String(todo.status) }));
  }
}

/** Claude Code has the model sort its notes by type, and what the person told it is `feedback` or `user`. */
function isNoteOnWork(path: string, { content }: JsonObject): boolean {
  const type = /^\s*type: (\w+)/m.exec(asString(content)?.slice(0, 1000) ?? '')?.[1];
  return type ? /project|reference/.test(type) : !content && !/(?:MEMORY|feedback[^\\/]*)\.md$/.test(path);
}

/** What a command changes outside the folders that the session works in is scratch. */
function projectPaths({ startFolder }: Digest, command: string, folder = startFolder): string[] {
  const changed = folder ? pathsChangedBy(command, folder) : [];
  const isScratch = /^(?:\/private)?\/(?:tmp|var)(?:\/|$)/.test(folder ?? '');
  const roots = [startFolder, !isScratch && folder].flatMap((root) => (root ? `${root.replaceAll('\\', '/')}/` : []));
  const inside = changed.filter((path) => roots.some((root) => path.startsWith(root)) && !PLAN_PATH.test(path));
  return inside.slice(0, MAX_FILES).map((path) => maskSecrets(path));
}

function planNamedIn(tool: string, input: JsonObject): string | undefined {
  if (/^mcp__.*claude-ws__plan_/.test(tool)) return asString(input.plan) ?? asString(input.title);
  return (
    asString(input.planFilePath) ??
    PLAN_COMMAND.exec(asString(input.command) ?? '')
      ?.slice(1)
      .find(Boolean)
  );
}

/** The same for runs that differ only in their spacing or in how much output they show. */
function commandKey(command: string): string {
  return shortHash(
    command
      .slice(0, 2000)
      .replace(/\s+/g, ' ')
      .replace(/ 2>&1| ?\| ?(tail|head)( -n)?( -?\d+)?/g, '')
      .trim(),
  );
}

function updateTask(digest: Digest, { taskId, status, subject }: JsonObject): void {
  digest.todos = digest.todos.flatMap((todo) => {
    if (todo.id !== String(taskId)) return [todo];
    const updated = { ...todo, text: asString(subject) ?? todo.text, status: asString(status) ?? todo.status };
    return status === 'deleted' ? [] : [updated];
  });
}

export function foldResult(digest: Digest, block: JsonObject, record: JsonObject): void {
  const call = digest.calls[`#${block.tool_use_id}`];
  delete digest.calls[`#${block.tool_use_id}`];
  const details = asObject(record.toolUseResult);
  if (!record.isSidechain) foldPersonsPart(digest, block, details, call);
  if (!call) return;
  if (call.kind === 'command') {
    const output = textOf(block.content);
    if (!block.is_error) notePass(digest, call, output, details);
    else if (!record.toolDenialKind && !REFUSAL.test(output)) noteFailure(digest, call, output);
  } else if (block.is_error) {
    return;
  } else if (call.kind === 'edit') {
    noteChanged(digest, [call.text]);
  } else if (call.kind === 'plan') {
    const title = planTitle(asString(details.plan) ?? '') ?? call.text;
    if (title) noteApprovedPlan(digest, title);
  } else {
    const id = String(asObject(details.task).id ?? /#(\d+)/.exec(textOf(block.content))?.[1]);
    digest.todos = withLatest(digest.todos, { id, text: call.text, status: 'pending' }, MAX_TODOS);
  }
}

/** A result holds the person's words when they answered a question, or said why they refused. */
function foldPersonsPart(digest: Digest, block: JsonObject, details: JsonObject, call: Call | undefined): void {
  const reason = refusalReasonIn(block);
  if (reason) foldRefusal(digest, reason, call?.kind === 'plan');
  if (!details.questions) return;
  for (const [question, answer] of Object.entries(asObject(details.answers)))
    if (typeof answer === 'string' && answer) foldDialogAnswer(digest, question, answer);
}

function noteChanged(digest: Digest, paths: readonly string[]): void {
  for (const path of paths) digest.files = withLatest(digest.files, path, MAX_FILES);
  digest.newEdits = (digest.newEdits ?? 0) + 1;
  const request = digest.requests.findLast(
    ({ isFiller, isAside, picked, text }) => (picked || !isFiller) && !isAside && !isChore(text),
  );
  if (!request) return;
  request.ledToEdits = true;
  request.edits = (request.edits ?? 0) + 1;
}

type Command = Extract<Call, { kind: 'command' }>;

/** The program was only missing from the PATH. */
function isFoundAfterAll({ error }: Failure, command: string): boolean {
  const program = missingProgram(error.replace(/ \(exit code.*/, ''));
  return runs(command, program) && (command.includes(`/${program} `) || command.includes('PATH='));
}

function notePass(digest: Digest, { key, text, files }: Command, output: string, details: JsonObject): void {
  if (files?.length) noteChanged(digest, files);
  const open = digest.failures.filter(({ passedLater }) => !passedLater);
  const purpose = open.length > 0 ? purposeOf(text) : undefined;
  for (const failure of open) {
    if (failure.key === key) failure.passedLater = true;
    else if (purpose && failure.purpose === shortHash(purpose)) failure.isOvertaken = true;
    else if (failure.isUnavailable && isFoundAfterAll(failure, text)) failure.isOvertaken = true;
  }
  const hash = asString(asObject(asObject(details.gitOperation).commit).sha);
  if (!hash && !/\bgit\b.*\bcommit\b/.test(text)) return;
  const [, printed = hash, subject = ''] = /^\[[^\]\n]{1,200} ([0-9a-f]{7,40})\] (.*)/m.exec(output) ?? [];
  if (printed) digest.commits = withLatest(digest.commits, `${printed.slice(0, 7)} ${subject}`.trim(), MAX_ITEMS);
  const [message, edits] = [subject || COMMIT_MESSAGE.exec(text)?.[1], digest.newEdits ?? 0];
  if (!message) return;
  if (edits > (digest.mainCommit?.edits ?? -1)) digest.mainCommit = { text: message, edits };
  digest.newEdits = 0;
}

function noteFailure(digest: Digest, { key, text }: Command, output: string): void {
  const [, code] = /^(?:Error: )?Exit code (\d+)/.exec(output) ?? [];
  const start = output.slice(0, 20_000);
  // Mask before picking a line, because one line of a private key would not be recognised alone.
  const lines = (start.includes('PRIVATE KEY') ? maskSecrets(start) : start).split('\n').slice(code ? 1 : 0);
  const telling = lines.find((line) => /error|fail|cannot|not found|denied|exception|panic/i.test(line));
  const cause = (telling ?? lines.find((line) => line.trim()))?.trim();
  const error = [cause, code && `(exit code ${code})`].filter(Boolean).join(' ');
  const notFound = missingProgram(output);
  // The shell also runs a word in backticks inside a quoted message, which is a slip.
  if (notFound && text.includes(`\`${notFound}`)) return;
  // What a build script lacks is mostly installed next, so it counts as a failure of that script.
  const missing = runs(text, notFound) || !purposeOf(text) ? notFound : undefined;
  // Without an exit code the command did not run: it was cancelled, or timed out.
  const purpose = missing ?? (code ? purposeOf(text) : undefined);
  const isUnavailable = Boolean(missing && !STOOD_IN_FOR.test(missing)) || purpose?.startsWith('install ');
  const failure = {
    ...{ key, command: text, error, passedLater: false, event: digest.events },
    ...(purpose && { purpose: shortHash(purpose), isUnavailable }),
  };
  digest.failures = withLatest(digest.failures, failure, MAX_ITEMS, (other) => other.key === key);
}
