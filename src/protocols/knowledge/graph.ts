import type { Workspace } from '../../core/workspace/workspace.ts';
import { oneOf } from '../../platform/one-of.ts';
import { shorten } from '../../platform/text/phrases.ts';
import { oneLine } from '../../platform/text/printable.ts';
import { findByWords } from './recall.ts';
import type { KnowledgeRecord } from './record.ts';
import { type Result, toResult } from './result.ts';
import { findRecord, type RecordName, readStore, type Store } from './store.ts';

export const DIRECTIONS = ['backward', 'forward', 'both'] as const;

export type Edge = {
  readonly source: string;
  readonly target: string;
  readonly relationship: string;
  readonly description?: string;
};
export type Graph = { readonly nodes: readonly Result[]; readonly edges: readonly Edge[] };

/** With no `relations`, the links of every kind. */
function edgesOf({ records }: Store, relations: readonly string[] = []): Edge[] {
  return [...records.values()].flatMap(({ id, links }) =>
    links
      .filter(({ target, relation }) => records.has(target) && (relations.length === 0 || relations.includes(relation)))
      .map(({ target, relation, description }) => ({
        source: id,
        target,
        relationship: relation,
        description: description || undefined,
      })),
  );
}

/** A record that the chain reaches, and the link by which it was first reached. */
export type Step = {
  readonly record: KnowledgeRecord;
  readonly depth: number;
  readonly from: string;
  readonly edge: Edge;
};

/** Breadth first, each record once in each direction, so cycles end. */
export function traceSteps(
  store: Store,
  start: string,
  direction: string,
  maxDepth: number,
  relations?: readonly string[],
): Step[] {
  const edges = edgesOf(store, relations);
  const ways = oneOf(DIRECTIONS, direction, 'direction') === 'both' ? ['backward', 'forward'] : [direction];
  return ways.flatMap((way) => {
    const [near, far] = way === 'forward' ? (['source', 'target'] as const) : (['target', 'source'] as const);
    const steps: Step[] = [];
    const depths = new Map([[start, 0]]);
    for (const [id, depth] of depths) {
      for (const edge of depth < maxDepth ? edges : []) {
        const record = edge[near] === id && !depths.has(edge[far]) && store.records.get(edge[far]);
        if (!record) continue;
        depths.set(record.id, depth + 1);
        steps.push({ record, depth: depth + 1, from: id, edge });
      }
    }
    return steps;
  });
}

function graphOf(store: Store, records: readonly KnowledgeRecord[], relations?: readonly string[]): Graph {
  const ids = new Set(records.map(({ id }) => id));
  const nodes = [...new Set(records)].map((record) => toResult(store, record, true));
  return { nodes, edges: edgesOf(store, relations).filter(({ source, target }) => ids.has(source) && ids.has(target)) };
}

export function traceChain(
  workspace: Workspace,
  id: RecordName,
  direction = 'both',
  maxDepth = 10,
  relations?: readonly string[],
): Graph & { readonly tree: string } {
  const store = readStore(workspace);
  const start = findRecord(store, id);
  const steps = traceSteps(store, start.id, direction, maxDepth, relations);
  return {
    ...graphOf(store, [start, ...steps.map(({ record }) => record)], relations),
    tree: chainTree(start, steps).join('\n'),
  };
}

export function chainTree(start: KnowledgeRecord, steps: readonly Step[]): string[] {
  const label = ({ id, content }: KnowledgeRecord): string => `${shorten(oneLine(content), 70)} (${id})`;
  const isForward = ({ edge, from }: Step): boolean => edge.source === from;
  const below = (parent: Step | undefined, indent: string): string[] => {
    const children = steps.filter((step) =>
      parent ? step.from === parent.record.id && isForward(step) === isForward(parent) : step.depth === 1,
    );
    return children.flatMap((step, index) => {
      const isLast = index === children.length - 1;
      const arrow = isForward(step) ? `${step.edge.relationship} →` : `← ${step.edge.relationship}`;
      return [
        `${indent}${isLast ? '└' : '├'}─ ${arrow} ${label(step.record)}`,
        ...below(step, indent + (isLast ? '   ' : '│  ')),
      ];
    });
  };
  return [label(start), ...below(undefined, '')];
}

const TOPIC_NODES = 20;

/** The records named, or those on a topic with their neighbours, or else all that are linked. */
export function readGraph(workspace: Workspace, ids: readonly RecordName[] = [], topic?: string): Graph {
  const store = readStore(workspace);
  const matches = topic
    ? findByWords(workspace, store, topic).filter(({ record }) => store.records.has(record.id))
    : [];
  const chosen = new Set([
    ...ids.map((id) => findRecord(store, id).id),
    ...matches.slice(0, TOPIC_NODES).map(({ record }) => record.id),
  ]);
  const isWanted = ({ source, target }: Edge): boolean =>
    topic ? chosen.has(source) || chosen.has(target) : ids.length === 0;
  const linked = edgesOf(store)
    .filter(isWanted)
    .flatMap(({ source, target }) => [source, target]);
  return graphOf(
    store,
    [...chosen, ...linked].flatMap((id) => store.records.get(id) ?? []),
  );
}

export function toMermaid({ nodes, edges }: Graph): string {
  const names = new Map(nodes.map(({ id }, index) => [id, `n${index}`]));
  // Escape all but letters, digits and a few marks, because Mermaid may give anything else a meaning.
  const text = (words: string): string =>
    shorten(oneLine(words), 60).replace(/[^\p{L}\p{N} .,_…]/gu, (mark) => `#${mark.codePointAt(0)};`);
  return [
    'flowchart TD',
    ...nodes.map(({ id, kind, content }) => `  ${names.get(id)}["${text(kind)}: ${text(content)}"]`),
    ...edges.map(
      ({ source, target, relationship }) => `  ${names.get(source)} -->|${text(relationship)}| ${names.get(target)}`,
    ),
  ].join('\n');
}
