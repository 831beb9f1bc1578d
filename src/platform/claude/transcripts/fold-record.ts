import { asObject, asString, type JsonObject } from '../../json.ts';
import type { Digest } from './digest.ts';
import { foldCall, foldResult, notePlan } from './fold-tools.ts';
import { fingerprint, foldPrompt, foldReply } from './fold-words.ts';
import { approvalNoteIn, blocksOf, commandNameIn, promptIn, queuedIn, replyIn, summaryIn } from './messages.ts';
import { isScriptEntrypoint } from './session-kind.ts';

const MAX_QUEUED = 10;

/** Adds one record to the digest. A record of an unknown type or shape changes nothing. */
export function foldRecord(digest: Digest, record: JsonObject): void {
  const attachment = asObject(record.attachment);
  if (record.type === 'custom-title') digest.customTitle = asString(record.customTitle);
  else if (record.type === 'ai-title') digest.title = asString(record.aiTitle);
  else if (typeof attachment.planFilePath === 'string') notePlan(digest, attachment.planFilePath);
  else if (record.subtype === 'away_summary') digest.recap = asString(record.content);
  else if (record.type === 'queue-operation') foldQueue(digest, record);

  const prompt = promptIn(record);
  if (!prompt && record.type !== 'user' && record.type !== 'assistant') return;
  const at = Date.parse(asString(record.timestamp) ?? '') || undefined;
  const [events, reply, summary] = [digest.events, replyIn(record), summaryIn(record)];
  if (!record.isSidechain) {
    digest.startFolder ??= asString(record.cwd);
    if (!digest.entrypoint || isScriptEntrypoint(digest.entrypoint))
      digest.entrypoint = asString(record.entrypoint) ?? digest.entrypoint;
  }
  if (prompt) {
    const isAside = record.type !== 'user';
    foldPrompt(digest, { ...prompt, ...(isAside ? { isAside } : { parent: asString(record.parentUuid) }) });
    digest.queued = digest.queued.filter(({ queuedAs }) => isAside && queuedAs !== fingerprint(prompt.text));
    digest.recap = undefined;
    if (!digest.requests.at(-1)?.isFiller) digest.askedAt = later(digest.askedAt, at);
  } else {
    digest.bareCommand ??= commandNameIn(record);
    if (digest.events === 0 && digest.bareCommand) digest.opensWithCommand = true;
  }
  if (summary) digest.summary = summary;
  if (reply) foldReply(digest, reply);
  for (const block of blocksOf(asObject(record.message).content)) {
    if (block.type === 'tool_result') foldResult(digest, block, record);
    if (block.type !== 'tool_use') continue;
    foldCall(digest, block, record);
    digest.events++;
    digest.workedAt = later(digest.workedAt, at);
  }
  const note = approvalNoteIn(record);
  if (note) foldPrompt(digest, { ...note, isAside: true });
  if (!reply && digest.events === events) return;
  digest.startedAt ??= at;
  digest.activeAt = later(digest.activeAt, at);
  if (record.isSidechain) return;
  digest.folder = asString(record.cwd) ?? digest.folder;
  if (record.gitBranch && record.gitBranch !== 'HEAD') digest.branch = asString(record.gitBranch);
}

/** Keeps the later of two times, because a transcript's timestamps are not in order. */
function later(known: number | undefined, at: number | undefined): number | undefined {
  return at !== undefined && at > (known ?? 0) ? at : known;
}

/** A message leaves the queue by `remove` when it joins the running turn. After `dequeue` it gets a record of its own. */
function foldQueue(digest: Digest, record: JsonObject): void {
  const text = queuedIn(record)?.text;
  if (text) digest.queued = [...digest.queued, { text, queuedAs: fingerprint(text) }].slice(-MAX_QUEUED);
  else if (record.operation === 'popAll') digest.queued = [];
  else if (record.operation === 'remove')
    for (const message of digest.queued.splice(0)) foldPrompt(digest, { ...message, isAside: true });
}
