import { openWorkspace } from '../../core/workspace/open-workspace.ts';
import type { Project } from '../../core/workspace/project.ts';
import { cautionIndexText, MAX_CAUTIONS, scopeKey } from './file-cautions.ts';
import { compare } from './log.ts';
import { cautionLine } from './result.ts';
import { currentCautions } from './store.ts';

export function buildCautionIndex(project: Project, signature: string): string {
  const byPath = new Map<string, string[]>();
  const newestFirst = currentCautions(openWorkspace(project)).sort((left, right) =>
    compare(right.createdAt, left.createdAt),
  );
  for (const record of newestFirst) {
    for (const path of record.files.map(scopeKey)) {
      const known = byPath.get(path) ?? [];
      if (known.length < MAX_CAUTIONS) byPath.set(path, [...known, cautionLine(record)]);
    }
  }
  return cautionIndexText(signature, byPath);
}
