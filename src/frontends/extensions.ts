import { join } from 'node:path';
import { readGateStatus } from '../features/gate/describe-gate.ts';
import { ENFORCER_FILE, isGateOn } from '../features/gate/policy.ts';
import { mirrorActivity } from '../features/knowledge/goodvibes/write-goodvibes.ts';
import { readTasks } from '../features/tasks/tiny-tasks.ts';
import type { Extensions } from '../features/workspace/extensions.ts';
import { isPresent } from '../platform/files/paths.ts';

/** All that a run which changes nothing needs. The hooks' bundle takes only these, and stays small. */
export const READING_EXTENSIONS: Extensions = { gateStatus: readGateStatus, taskList: readTasks };

export function allExtensions(): Extensions {
  return {
    ...READING_EXTENSIONS,
    needsGateHooks: (workspace, scope) =>
      scope === 'user' ? isPresent(join(workspace.host.home, ENFORCER_FILE)) : isGateOn(workspace),
    onPlanCompleted: mirrorActivity,
  };
}
