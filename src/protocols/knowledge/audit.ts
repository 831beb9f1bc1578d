import { EDITING_TOOLS, editedPath } from '../../platform/claude/tools.ts';
import { emptyDigest } from '../../platform/claude/transcripts/digest.ts';
import { foldRecord } from '../../platform/claude/transcripts/fold-record.ts';
import { blocksOf } from '../../platform/claude/transcripts/messages.ts';
import { recordIn } from '../../platform/claude/transcripts/read-digest.ts';
import { transcriptAt } from '../../platform/claude/transcripts/transcript-files.ts';
import { WsError } from '../../platform/errors.ts';
import { LineReader } from '../../platform/files/line-reader.ts';
import { asObject, asString, type JsonObject } from '../../platform/json.ts';
import { shorten } from '../../platform/text/phrases.ts';
import { maskSecrets } from '../../platform/text/secrets.ts';

export type Violation = { readonly rule: 'consult-first' | 'record-work' | 'record-errors'; readonly message: string };

const MEMORY_PATH = /\.goodvibes\/(memory|logs)|\.claude\/knowledge|\/memory\/[^ ]*\.md|MEMORY\.md/;
const CONSULTS =
  /__(recall|recall_for_file|get_briefing|context_check|memory_query|memory_recent)$|claude-ws\S* (knowledge (recall|recent)|memory show)/;
const RECORDS =
  /__(remember|remember_batch|record_outcome|memory_write|memory_add|plan_complete)$|claude-ws\S* (knowledge (remember|outcome|log \S)|memory (add|correct)|plan complete)/;
const ABOUT_AN_ERROR = /failures\.json|errors\.md|failure|warning|record_outcome|knowledge outcome/;

type Act = 'consult' | 'record' | 'edit' | undefined;

function actOf(name: string, input: JsonObject): Act {
  const command = asString(input.command) ?? '';
  if (RECORDS.test(name) || RECORDS.test(command)) return 'record';
  if (CONSULTS.test(name) || CONSULTS.test(command)) return 'consult';
  const isEdit = EDITING_TOOLS.includes(name) || /__\w*_(write|edit)$/.test(name);
  const target =
    editedPath(input) ??
    (name.startsWith('mcp__') ? JSON.stringify(input).slice(0, 2000) : `${input.path ?? ''} ${command}`);
  if (!MEMORY_PATH.test(target)) return isEdit ? 'edit' : undefined;
  return isEdit || /(>|\btee\b.*) *\S*\.goodvibes/.test(command) ? 'record' : 'consult';
}

/** Did the session look at memory before its first edit, and record its work and its resolved errors afterwards? */
export function auditTranscript(path: string): Violation[] {
  if (!transcriptAt(path))
    throw new WsError('not-found', `${path} is no transcript`, "Give the path of a session's .jsonl file.");
  const digest = emptyDigest();
  const unrecorded = new Map<string, string>();
  const resolved = new Set<string>();
  let [hasRecords, hasConsulted, hasUnrecordedWork] = [false, false, false];
  let firstBlindEdit: string | undefined;
  let hasEdited = false;
  LineReader.use(path, (reader) => {
    for (const line of reader.forward()) {
      const record = recordIn(line) ?? {};
      hasRecords ||= 'type' in record;
      foldRecord(digest, record);
      for (const { key, command } of digest.failures.filter(
        (failure) => failure.passedLater && !resolved.has(failure.key),
      )) {
        resolved.add(key);
        unrecorded.set(key, command);
      }
      for (const block of blocksOf(asObject(record.message).content).filter(({ type }) => type === 'tool_use')) {
        const [name, input] = [asString(block.name) ?? '', asObject(block.input)];
        const act = actOf(name, input);
        if (act === 'edit' && !hasEdited && !hasConsulted) firstBlindEdit = editedPath(input) ?? name;
        hasConsulted ||= act === 'consult';
        hasEdited ||= act === 'edit';
        if (act === 'edit' || act === 'record') hasUnrecordedWork = act === 'edit';
        if (act === 'record' && ABOUT_AN_ERROR.test(name + JSON.stringify(input))) unrecorded.clear();
      }
    }
  });
  if (!hasRecords) throw new WsError('unreadable', `${path} holds no transcript records`);
  const violations: Array<Violation | false> = [
    firstBlindEdit !== undefined && {
      rule: 'consult-first',
      message: `Memory was not consulted before the first edit, of ${firstBlindEdit}`,
    },
    hasUnrecordedWork && { rule: 'record-work', message: 'The work was not recorded after the last edit' },
    ...[...unrecorded.values()].map(
      (command): Violation => ({
        rule: 'record-errors',
        message: `A resolved error was not recorded: ${shorten(maskSecrets(command), 100)}`,
      }),
    ),
  ];
  return violations.filter((violation) => violation !== false);
}
