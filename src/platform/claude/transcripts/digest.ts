import { shorten } from '../../text/phrases.ts';
import { maskSecrets } from '../../text/secrets.ts';
import type { Prompt } from './messages.ts';

export type Request = Prompt & {
  /** The record that it answers. A second prompt with the same parent means that the session was rewound. */
  readonly parent?: string;
  readonly isFiller?: boolean;
  /** Its place among the session's events. */
  readonly event: number;
  ledToEdits?: boolean;
};

export type Failure = { readonly key: string; readonly command: string; readonly error: string; passedLater: boolean };
export type Todo = { readonly id?: string; readonly text: string; readonly status: string };

/** A tool call that waits for its result. */
export type Call =
  | { readonly kind: 'edit'; readonly text: string }
  | { readonly kind: 'task'; readonly text: string }
  | { readonly kind: 'command'; readonly text: string; readonly key: string };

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
  lastReply?: string;
  summary?: string;
  decisions: Array<{ readonly text: string; readonly event: number }>;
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
  return { offset: 0, agentOffsets: {}, isPartial: false, events: 0, calls: {}, ...lists };
}

/** Nobody asked for anything, and nothing was changed. */
export function isEmptySession({ requests, files, commits, summary, todos }: Digest): boolean {
  return requests.every(({ isFiller }) => isFiller) && files.length + commits.length + todos.length === 0 && !summary;
}

/** Masked before it is cut, since half a secret would not be recognised. */
export function quote(text: string, limit: number): string {
  return shorten(maskSecrets(text.slice(0, limit + 1000)), limit);
}

/** Masks the secrets in a digest. That is slow, so it is done once, after reading. */
export function withSecretsMasked(digest: Digest): Digest {
  const { customTitle, title, lastReply, summary, branch } = digest;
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
