import type { Workspace } from '../../core/workspace/workspace.ts';
import type { Plan } from '../../features/plans/read-plans.ts';
import { findCitedPaths } from '../../platform/markdown/cited-paths.ts';
import { isAbout, MAX_CAUTIONS } from './file-cautions.ts';
import { best, corpusOf, matchesIn } from './ranking.ts';
import { cautionLine } from './result.ts';
import { currentCautions } from './store.ts';

const GENERIC =
  /^(add|writ|test|mak|us|new|updat|fix|chang|creat|implement|run|check|cod|fil|pass|step|plan|work|remov)(e|e?s|ed|ing)?\W*$/i;

/** Warnings for a plan: first those about a file that it names, then those that share its rarer words. */
export function cautionsForPlan(workspace: Workspace, plan: Plan): string[] {
  const records = currentCautions(workspace);
  if (records.length === 0) return [];
  const text = workspace.files.read(plan.documents[0] ?? plan.path)?.text ?? '';
  const paths = findCitedPaths(text);
  const open = plan
    .boxes()
    .filter(({ isDone }) => !isDone)
    .map((box) => box.text);
  const goal = /^#+ Goal\n+([^#].*)/im.exec(text)?.[1] ?? '';
  const words = [plan.title, ...open, goal].join(' ').split(/\s+/);
  const query = [...new Set(words)]
    .slice(0, 60)
    .filter((word) => !GENERIC.test(word))
    .join(' ');
  const hits = best(matchesIn([corpusOf(records)], query, workspace.now), MAX_CAUTIONS);
  const close = hits.filter(({ score }) => score >= (hits[0]?.score ?? 0) / 3).map(({ record }) => record);
  const byFile = records.filter((record) => paths.some((path) => isAbout(record, path)));
  return [...new Set([...byFile.slice(-3), ...close])].slice(0, MAX_CAUTIONS).map(cautionLine);
}
