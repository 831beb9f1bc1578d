import { asArray, asObject, asString, type JsonObject } from '../../json.ts';
import { shortHash } from '../../text/hash.ts';
import { maskSecrets } from '../../text/secrets.ts';
import { EDITING_TOOLS, editedPath } from '../tools.ts';
import { type Call, type Digest, withLatest } from './digest.ts';
import { textOf } from './messages.ts';

const MAX_FILES = 200;
const MAX_ITEMS = 20;
const MAX_TODOS = 100;
const MAX_OPEN_CALLS = 50;

const PLAN_PATH = /[\\/]\.claude[\\/]plans[\\/].*\.md$/;
const PLAN_COMMAND = /claude-ws(?:\.cjs)?['"]? plan (?:check|show|new) (?:"([^"]+)"|'([^']+)'|(\w\S*))/;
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

  if (path && !plan && EDITING_TOOLS.includes(name)) wait({ kind: 'edit', text: path });
  else if (command && name === 'Bash' && !input.run_in_background)
    wait({ kind: 'command', text: command.slice(0, 2000), key: commandKey(command) });
  else if (record.isSidechain) return;
  else if (name === 'TaskCreate') wait({ kind: 'task', text: asString(input.subject) ?? '' });
  else if (name === 'TaskUpdate') updateTask(digest, input);
  else if (name === 'TodoWrite') {
    const todos = asArray(input.todos).slice(0, MAX_TODOS).map(asObject);
    digest.todos = todos.map((todo) => ({ text: asString(todo.content) ?? '', status: String(todo.status) }));
  }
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
  if (!call) return;
  delete digest.calls[`#${block.tool_use_id}`];
  const details = asObject(record.toolUseResult);
  if (call.kind === 'command') {
    const output = textOf(block.content);
    if (!block.is_error) notePass(digest, call, output, details);
    else if (!record.toolDenialKind && !REFUSAL.test(output)) noteFailure(digest, call, output);
  } else if (block.is_error) {
    return;
  } else if (call.kind === 'edit') {
    digest.files = withLatest(digest.files, call.text, MAX_FILES);
    const request = digest.requests.findLast(({ isFiller }) => !isFiller);
    if (request) request.ledToEdits = true;
  } else {
    const id = String(asObject(details.task).id ?? /#(\d+)/.exec(textOf(block.content))?.[1]);
    digest.todos = withLatest(digest.todos, { id, text: call.text, status: 'pending' }, MAX_TODOS);
  }
}

type Command = Extract<Call, { kind: 'command' }>;

function notePass(digest: Digest, { key, text }: Command, output: string, details: JsonObject): void {
  for (const failure of digest.failures) if (failure.key === key) failure.passedLater = true;
  const hash = asString(asObject(asObject(details.gitOperation).commit).sha);
  if (!hash && !/\bgit\b.*\bcommit\b/.test(text)) return;
  const [, printed = hash, subject = ''] = /^\[[^\]\n]{1,200} ([0-9a-f]{7,40})\] (.*)/m.exec(output) ?? [];
  if (printed) digest.commits = withLatest(digest.commits, `${printed.slice(0, 7)} ${subject}`.trim(), MAX_ITEMS);
}

function noteFailure(digest: Digest, { key, text }: Command, output: string): void {
  const [, code] = /^(?:Error: )?Exit code (\d+)/.exec(output) ?? [];
  const start = output.slice(0, 20_000);
  // Mask before picking a line, because one line of a private key would not be recognised alone.
  const lines = (start.includes('PRIVATE KEY') ? maskSecrets(start) : start).split('\n').slice(code ? 1 : 0);
  const telling = lines.find((line) => /error|fail|cannot|not found|denied|exception|panic/i.test(line));
  const cause = (telling ?? lines.find((line) => line.trim()))?.trim();
  const error = [cause, code && `(exit code ${code})`].filter(Boolean).join(' ');
  const failure = { key, command: text, error, passedLater: false };
  digest.failures = withLatest(digest.failures, failure, MAX_ITEMS, (other) => other.key === key);
}
