import { asArray, asObject, asString, type JsonObject } from '../../json.ts';
import {
  approvalNoteIn,
  blocksOf,
  type Prompt,
  promptIn,
  queuedIn,
  refusalReasonIn,
  replyIn,
  textOf,
} from './messages.ts';
import { ownSentences } from './remarks.ts';
import { isScriptEntrypoint } from './session-kind.ts';

/** One message of the person's, with what came just before and after it. */
export type Exchange = {
  /** Those that the person wrote, with secrets masked. */
  readonly sentences: readonly string[];
  /** It interrupted Claude, refused a tool call or was typed during a turn. */
  readonly cutsIn: boolean;
  /** How Claude's answer begins. */
  reply?: string;
};

const MAX_TEXT = 20_000;
const REPLY_LENGTH = 400;

/** Collects a transcript's exchanges from its records. A digest keeps too few of them to weigh every sentence. */
export class Exchanges {
  all: Exchange[] = [];
  /** What had been said when each record was first answered. */
  private readonly before = new Map<string, number>();
  private queued: Prompt[] = [];
  private wasStopped = false;
  private isScript = false;

  add(record: JsonObject): void {
    if (record.isSidechain) return;
    if (record.entrypoint) this.isScript = isScriptEntrypoint(asString(record.entrypoint));
    const [prompt, reply] = [promptIn(record), replyIn(record)];
    if (record.type === 'queue-operation') this.addFromQueue(record);
    else if (prompt) this.addPrompt(prompt, record);
    else if (record.type === 'user') this.addAsides(record);
    else if (reply) {
      const last = this.all.at(-1);
      if (last) last.reply ??= reply.slice(0, REPLY_LENGTH);
      this.wasStopped = false;
    }
  }

  private addPrompt(prompt: Prompt, record: JsonObject): void {
    const parent = record.type === 'user' ? asString(record.parentUuid) : undefined;
    if (parent) {
      // A second prompt with the same parent means that the session was rewound.
      this.all = this.all.slice(0, this.before.get(parent));
      this.before.set(parent, this.all.length);
    }
    this.queued = this.queued.filter(({ text }) => text !== prompt.text);
    this.note(prompt, this.wasStopped || record.type !== 'user');
  }

  /** A message leaves the queue by `remove` when it joins the running turn. */
  private addFromQueue(record: JsonObject): void {
    const message = queuedIn(record);
    if (message) this.queued.push(message);
    else if (record.operation === 'popAll') this.queued = [];
    else if (record.operation === 'remove') for (const waiting of this.queued.splice(0)) this.note(waiting, true);
  }

  private addAsides(record: JsonObject): void {
    const { content } = asObject(record.message);
    if (textOf(content).startsWith('[Request interrupted')) this.wasStopped = true;
    for (const text of blocksOf(content).map(refusalReasonIn)) if (text) this.note({ text }, true);
    for (const text of typedAnswers(asObject(record.toolUseResult))) this.note({ text }, false);
    const note = approvalNoteIn(record);
    if (note) this.note(note, true);
  }

  private note({ text, isCommand, isPasted }: Prompt, cutsIn: boolean): void {
    if (isPasted || this.isScript || text.startsWith('<scheduled-task')) return;
    const sentences = ownSentences((isCommand ? text.replace(/^\S+\s*/, '') : text).slice(0, MAX_TEXT));
    this.all.push({ sentences, cutsIn });
  }
}

/** The answers in Claude's question dialog that are not among the options that it wrote. */
function typedAnswers({ questions, answers }: JsonObject): string[] {
  const options = asArray(questions).flatMap((question) => asArray(asObject(question).options));
  const labels = options.flatMap((option) => asString(asObject(option).label) ?? []);
  const given = labels.length > 0 ? Object.values(asObject(answers)).flatMap((answer) => asString(answer) ?? []) : [];
  return given.filter((answer) => !labels.some((label) => answer.startsWith(label)));
}
