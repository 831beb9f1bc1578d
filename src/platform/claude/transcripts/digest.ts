import { shorten } from '../../text/phrases.ts';
import { maskSecrets } from '../../text/secrets.ts';
import type { Prompt } from './messages.ts';

export type Request = Prompt & {
  /** The record that it answers. A second prompt with the same parent means that the session was rewound. */
  readonly parent?: string;
  readonly isFiller?: boolean;
  /** Its place among the session's events. */
  readonly event: number;
  /** It was said in the middle of a turn: typed while Claude worked, or given as the reason for a refusal. */
  readonly isAside?: boolean;
  /** The fingerprint of a message that was taken from the client's queue. */
  readonly queuedAs?: string;
  /** The entry of a numbered list in Claude's reply that it chose. */
  readonly picked?: string;
  ledToEdits?: boolean;
  edits?: number;
};

/** Words from the conversation, with their place among its events. */
export type Remark = { readonly text: string; readonly event: number };
export type Decision = Remark & { readonly source?: 'plan' | 'dialog' | 'said' | 'reply' | 'claude' };
/** Something that the person said, and that may hold in later sessions. */
export type Instruction = Remark & { readonly kind: 'instruction' | 'correction' | 'decision' };

/** The person's latest words, kept until Claude's reaction shows whether they were a correction. */
export type Turn = Remark & { readonly objects: boolean; hasRemark: boolean; isAnswered?: boolean };

export type Failure = {
  readonly key: string;
  readonly command: string;
  readonly error: string;
  passedLater: boolean;
  /** Digests of the first release lack this and the keys below. */
  readonly event?: number;
  /** A hash of what the command was for. There is none if it only looked around. */
  readonly purpose?: string;
  /** It needed a program or a package that could not be had. */
  readonly isUnavailable?: boolean;
  /** Another command did the same job later. */
  isOvertaken?: boolean;
};
export type Todo = { readonly id?: string; readonly text: string; readonly status: string };

/** A tool call that waits for its result. */
export type Call =
  | { readonly kind: 'edit'; readonly text: string }
  | { readonly kind: 'plan'; readonly text: string }
  | { readonly kind: 'task'; readonly text: string }
  | { readonly kind: 'command'; readonly text: string; readonly key: string; readonly files?: readonly string[] };

/** A summary of a transcript. Its size is bounded, and it can be extended when the transcript grows. */
export type Digest = {
  /** How far the transcript, and each subagent's, has been read. */
  offset: number;
  agentOffsets: Record<string, number>;
  /** The middle of a very large transcript was skipped. */
  isPartial: boolean;
  /** Prompts and tool calls so far. */
  events: number;
  /** How the client was started, such as `cli` or `sdk-cli`. A person's way counts over a script's. */
  entrypoint?: string;
  startFolder?: string;
  folder?: string;
  branch?: string;
  startedAt?: number;
  activeAt?: number;
  /** When a task was last set, and when a tool was last called. */
  askedAt?: number;
  workedAt?: number;
  customTitle?: string;
  title?: string;
  requests: Request[];
  /** Messages that wait in the client's queue. */
  queued: Array<{ readonly text: string; readonly queuedAs: string }>;
  /** The first custom slash command without arguments, and the first plan that was approved. */
  bareCommand?: string;
  planTitle?: string;
  /** That command came before every prompt, so the prompts may only be answers to it. */
  opensWithCommand?: boolean;
  /** The subject of the commit that took in the most edits, and the edits since the last commit. */
  mainCommit?: { readonly text: string; readonly edits: number };
  newEdits?: number;
  turn?: Turn;
  lastReply?: string;
  /** Its place among the events. */
  repliedAt?: number;
  /** The fingerprint of the last reply, once the person has said something after it. */
  answeredReply?: string;
  /** The client's own account of where the work stands, until the next prompt. */
  recap?: string;
  summary?: string;
  decisions: Decision[];
  instructions: Instruction[];
  givenUp: Remark[];
  files: string[];
  failures: Failure[];
  commits: string[];
  /** Paths or names, the latest last. */
  plans: string[];
  todos: Todo[];
  calls: Record<string, Call>;
};

export function emptyDigest(): Digest {
  const lists = { requests: [], decisions: [], files: [], failures: [], commits: [], plans: [], todos: [] };
  return {
    offset: 0,
    agentOffsets: {},
    isPartial: false,
    events: 0,
    calls: {},
    ...lists,
    queued: [],
    instructions: [],
    givenUp: [],
  };
}

/** Nobody asked for anything, and nothing was changed. */
export function isEmptySession({ requests, files, commits, summary, todos }: Digest): boolean {
  return requests.every(({ isFiller }) => isFiller) && files.length + commits.length + todos.length === 0 && !summary;
}

const LONG_QUOTE = 3000;
/** More than any secret's length, so that one which crosses a cut is still seen whole. */
const END_MARGIN = 8000;

/**
 * Masked before it is cut, since half a secret would not be recognised. A long quotation loses its middle, because
 * replies and summaries end with what is left to do.
 */
export function quote(text: string, limit: number): string {
  const start = maskSecrets(text.slice(0, limit + 1000));
  if (limit < LONG_QUOTE || (text.length <= limit + 1000 && start.length <= limit)) return shorten(start, limit);
  const masked = maskSecrets(text.slice(-limit - END_MARGIN));
  const end = masked.slice(-limit / 2).replace(/^.{0,300}\n|^\S*/, '');
  // If the cut falls inside a code block, its opening fence is put back.
  const isInCode = end.split('```').length % 2 === 0;
  const head = shorten(start, limit / 2 - 12);
  return `${head}${head.split('```').length % 2 === 0 ? '\n```' : ''}\n${isInCode ? '```\n' : ''}${end}`;
}

/** Masks the secrets in a digest. That is slow, so it is done once, after reading. */
export function withSecretsMasked(digest: Digest): Digest {
  const { customTitle, title, lastReply, summary, branch, bareCommand, planTitle, recap, turn, mainCommit } = digest;
  const quoted = <Item extends { readonly text: string }>(item: Item): Item => ({
    ...item,
    text: quote(item.text, 500),
  });
  return {
    ...digest,
    branch: branch && quote(branch, 200),
    customTitle: customTitle && quote(customTitle, 100),
    title: title && quote(title, 100),
    lastReply: lastReply && quote(lastReply, 3000),
    summary: summary && quote(summary, 6000),
    bareCommand: bareCommand && quote(bareCommand, 100),
    planTitle: planTitle && quote(planTitle, 200),
    recap: recap && quote(recap, 600),
    mainCommit: mainCommit && quoted(mainCommit),
    turn: turn && quoted(turn),
    queued: digest.queued.map((message) => ({ ...message, text: quote(message.text, 2000) })),
    instructions: digest.instructions.map(quoted),
    givenUp: digest.givenUp.map(quoted),
    requests: digest.requests.map(quoted),
    decisions: digest.decisions.map(quoted),
    todos: digest.todos.map(quoted),
    files: digest.files.map((path) => quote(path, 1000)),
    commits: digest.commits.map((commit) => quote(commit, 200)),
    failures: digest.failures.map((failure) => ({
      ...failure,
      command: quote(failure.command, 200),
      error: quote(failure.error, 200),
    })),
    calls: Object.fromEntries(Object.entries(digest.calls).map(([id, call]) => [id, quoted(call)])),
  };
}

/** Adds an item at the end, in place of any that `isSame` picks, and drops the oldest past `limit`. */
export function withLatest<Item>(
  items: readonly Item[],
  item: Item,
  limit: number,
  isSame = (other: Item): boolean => other === item,
): Item[] {
  return [...items.filter((other) => !isSame(other)), item].slice(-limit);
}
