import type { Workspace } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { Corpus, search } from '../../platform/search/corpus.ts';
import { startOf, termsOf } from '../../platform/search/terms.ts';
import { type Entity, entitiesOf, updateCodeIndex } from './code-index.ts';

export const asQualified = (name: string): string =>
  name
    .trim()
    .replace(/::|#|->/g, '.')
    .replace(/\(\)$/, '');

/** By name or by the words in it, from an index that is first brought up to date. */
export async function findCode(workspace: Workspace, query: string, limit = 20): Promise<Entity[]> {
  const wanted = asQualified(query).toLowerCase();
  if (!wanted) throw new WsError('usage', 'There is nothing to look for', 'Give a name, or words from one.');
  const { index } = await updateCodeIndex(workspace);
  const parts = [wanted, ...termsOf(query).map(({ text }) => startOf(text))];
  const candidates = entitiesOf(index, (name) => parts.some((part) => name.toLowerCase().includes(part)));
  const scores = new Map(
    search([new Corpus(candidates, (entity) => entity.qualified_name)], query, (item, score) => [item, score] as const),
  );
  const scoreOf = (entity: Entity): number => {
    const [name, qualified] = [entity.name.toLowerCase(), entity.qualified_name.toLowerCase()];
    const closeness = [
      qualified === wanted,
      name === wanted,
      name.startsWith(wanted),
      qualified.includes(wanted),
    ].filter(Boolean).length;
    return closeness * 100 + (scores.get(entity) ?? 0);
  };
  return candidates
    .map((entity) => ({ entity, score: scoreOf(entity) }))
    .filter(({ score }) => score > 0)
    .sort((left, right) => right.score - left.score)
    .slice(0, limit)
    .map(({ entity }) => entity);
}
