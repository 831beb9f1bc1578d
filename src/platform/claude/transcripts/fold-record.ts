import { asObject, asString, type JsonObject } from '../../json.ts';
import { type Digest, withLatest } from './digest.ts';
import { foldCall, foldResult, notePlan } from './fold-tools.ts';
import { blocksOf, decisionsIn, isFiller, type Prompt, promptIn, replyIn, summaryIn } from './messages.ts';
import { isScriptEntrypoint } from './session-kind.ts';

const MAX_REQUESTS = 20;
const MAX_DECISIONS = 20;
const MAX_TEXT = 20_000;

/** Adds one record to the digest. A record of an unknown type or shape changes nothing. */
export function foldRecord(digest: Digest, record: JsonObject): void {
  const attachment = asObject(record.attachment);
  if (record.type === 'custom-title') digest.customTitle = asString(record.customTitle);
  else if (record.type === 'ai-title') digest.title = asString(record.aiTitle);
  else if (typeof attachment.planFilePath === 'string') notePlan(digest, attachment.planFilePath);

  const prompt = promptIn(record);
  if (!prompt && record.type !== 'user' && record.type !== 'assistant') return;
  const at = Date.parse(asString(record.timestamp) ?? '') || undefined;
  const [events, reply, summary] = [digest.events, replyIn(record), summaryIn(record)];
  if (prompt) addPrompt(digest, prompt, record.type === 'user' ? asString(record.parentUuid) : undefined, at);
  if (summary) digest.summary = summary.slice(0, MAX_TEXT);
  if (reply) {
    digest.lastReply = reply.slice(0, MAX_TEXT);
    addDecisions(digest, digest.lastReply, false);
  }
  for (const block of blocksOf(asObject(record.message).content)) {
    if (block.type === 'tool_result') foldResult(digest, block, record);
    if (block.type !== 'tool_use') continue;
    foldCall(digest, block, record);
    digest.events++;
    digest.workedAt = later(digest.workedAt, at);
  }
  if (!reply && digest.events === events) return;
  digest.startedAt ??= at;
  digest.activeAt = later(digest.activeAt, at);
  if (record.isSidechain) return;
  if (!digest.entrypoint || isScriptEntrypoint(digest.entrypoint))
    digest.entrypoint = asString(record.entrypoint) ?? digest.entrypoint;
  digest.folder = asString(record.cwd) ?? digest.folder;
  if (record.gitBranch && record.gitBranch !== 'HEAD') digest.branch = asString(record.gitBranch);
}

/** Keeps the later of two times, because a transcript's timestamps are not in order. */
function later(known: number | undefined, at: number | undefined): number | undefined {
  return at !== undefined && at > (known ?? 0) ? at : known;
}

function addPrompt(digest: Digest, prompt: Prompt, parent: string | undefined, at: number | undefined): void {
  const abandoned = parent && digest.requests.find((request) => request.parent === parent);
  if (abandoned) {
    digest.requests = digest.requests.filter(({ event }) => event < abandoned.event);
    digest.decisions = digest.decisions.filter(({ event }) => event < abandoned.event);
    digest.lastReply = undefined;
  }
  const text = prompt.text.slice(0, MAX_TEXT);
  const request = { ...prompt, text, parent, isFiller: isFiller(text), event: ++digest.events };
  digest.requests.push(request);
  // The first request often says what all the others are about.
  if (digest.requests.length > MAX_REQUESTS) {
    digest.requests.splice(
      Math.max(
        1,
        digest.requests.slice(0, -1).findIndex(({ isFiller }) => isFiller),
      ),
      1,
    );
  }
  if (request.isFiller) return;
  digest.askedAt = later(digest.askedAt, at);
  addDecisions(digest, text, true);
}

function addDecisions(digest: Digest, text: string, isPerson: boolean): void {
  for (const sentence of decisionsIn(text, isPerson)) {
    const decision = { text: sentence, event: digest.events };
    digest.decisions = withLatest(digest.decisions, decision, MAX_DECISIONS, (other) => other.text === sentence);
  }
}
