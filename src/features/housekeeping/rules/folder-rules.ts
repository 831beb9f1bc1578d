import { missingFolders, usesOurFolders } from '../../../core/workspace/folders.ts';
import { finding, type Rule } from '../finding.ts';

export const foldersMissing: Rule = ({ workspace }) => {
  const missing = usesOurFolders(workspace) ? missingFolders(workspace) : [];
  if (!workspace.folders || missing.length === 0) return [];
  const message = `Missing under .claude/: ${missing.join(', ')}`;
  return [
    finding('folders-missing', {
      subject: '.claude',
      title: 'Create missing folders',
      message,
      path: workspace.folders.base,
    }),
  ];
};
