import { join } from 'node:path';
import type { Extensions } from '../core/workspace/extensions.ts';
import { isPresent } from '../platform/files/paths.ts';
import { readGateStatus } from '../protocols/gate/describe-gate.ts';
import { ENFORCER_FILE, isGateOn } from '../protocols/gate/policy.ts';
import { mirrorActivity } from '../protocols/knowledge/goodvibes/write-goodvibes.ts';
import { readTasks } from '../protocols/tasks/tiny-tasks.ts';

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
