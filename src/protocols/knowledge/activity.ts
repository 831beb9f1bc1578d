import { requireInProject } from '../../core/workspace/project.ts';
import type { Edit } from '../../core/workspace/workspace.ts';
import type { Activity } from './goodvibes/log-entries.ts';
import { mirrorActivity } from './goodvibes/write-goodvibes.ts';
import { editLog } from './writer.ts';

export const ACTIVITY_TAG = 'activity';

/** Records finished work as a note, and in goodvibes' activity log if the project has one. */
export function logWork(activity: Activity): Edit {
  return editLog((writer) => {
    const { title, files = [], ...context } = activity;
    const paths = files.map((file) => requireInProject(writer.workspace, file));
    const id = writer.add({ kind: 'note', content: title, context, files: paths, tags: [ACTIVITY_TAG] });
    mirrorActivity(writer.workspace, activity, true);
    return { description: `Logged the work as ${id}` };
  });
}
