import { requireInProject } from '../../core/workspace/project.ts';
import type { Edit } from '../../core/workspace/workspace.ts';
import type { Activity } from './goodvibes/log-entries.ts';
import { mirrorActivity } from './goodvibes/write-goodvibes.ts';
import { editLog } from './writer.ts';

export const ACTIVITY_TAG = 'activity';

/** Work that was done: a note, and an entry in goodvibes' activity log where there is one. */
export function logWork(activity: Activity): Edit {
  return editLog((writer) => {
    const { title, files = [], ...context } = activity;
    const paths = files.map((file) => requireInProject(writer.workspace, file));
    const id = writer.add({ kind: 'note', content: title, context, files: paths, tags: [ACTIVITY_TAG] });
    mirrorActivity(writer.workspace, activity, true);
    return { description: `Logged the work as ${id}` };
  });
}
