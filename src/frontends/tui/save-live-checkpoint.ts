import { gitStatusOf } from '../../core/workspace/project.ts';
import { checkpointName, isSameName } from '../../features/checkpoints/checkpoint-name.ts';
import { defaultCheckpointName, prepareCheckpoint } from '../../features/checkpoints/save-checkpoint.ts';
import { contextFill } from '../../features/sessions/live-sessions.ts';
import { workspaceAt } from '../place-flags.ts';
import type { Snapshot } from './snapshot.ts';
import type { Ui } from './types.ts';

/** Saves where the fullest running session stands. It asks nothing, so it takes a name that is free. */
export async function saveLiveCheckpoint(ui: Ui, { running, checkpoints }: Snapshot): Promise<void> {
  const [session] = running.toSorted((left, right) => contextFill(right) - contextFill(left));
  if (!session) return ui.say('No session is running. Checkpoints has a form for saving one.', 'hint');
  const here = ui.workspace();
  // The branch and the changed files are those of the work tree that the session runs in.
  const workspace = session.root === here.root ? here : workspaceAt(here.host, { cwd: session.root });
  const base = defaultCheckpointName(workspace, await gitStatusOf(workspace));
  let name = base;
  for (let count = 2; checkpoints.some((saved) => isSameName(saved.name, name)); count++) {
    name = checkpointName(`${count}-${base}`);
  }
  const host = { ...workspace.host, env: { ...workspace.host.env, CLAUDE_CODE_SESSION_ID: session.sessionId } };
  await ui.commit(await prepareCheckpoint({ ...workspace, host }, { name }));
}
