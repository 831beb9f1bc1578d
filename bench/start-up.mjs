import { BUDGETS } from './budgets.mjs';
import { editing } from './knowledge.mjs';
import { command, peakMegabytes, ratio, report, reportRatio } from './measure.mjs';
import { installPeer } from './peer.mjs';
import { firstFrame } from './screen.mjs';
import { oneMoreTurn } from './sessions.mjs';
import { addOtherPlans, settledWorkspace } from './workspace.mjs';

const GIT_FLOOR = "require('child_process').execFileSync('git', ['--no-optional-locks', 'status', '--porcelain=v2'])";
const QUICK = ['hook session-start', 'status', 'status --line'];
const OTHERS = ['housekeep', 'plan list', 'checkpoint resume work-1', 'checkpoint save work-1 --force'];

const floorIn = (workspace) => ({ workspace, args: ['-e', GIT_FLOOR] });

function starting(workspace, words, before) {
  return command(workspace, words, { input: { session_id: 'new', cwd: workspace.root, source: 'startup' }, before });
}

export function startUp(workspace) {
  reportRatio('the floor: node and one git status', floorIn(workspace));
  const peer = installPeer(workspace);
  if (peer) reportRatio(`the peer: ${peer.name}`, peer);
  for (const words of QUICK) {
    reportRatio(`${words}, warm`, starting(workspace, words), BUDGETS.warmStart, BUDGETS.startMegabytes);
    reportRatio(
      `${words}, cold`,
      starting(workspace, words, workspace.dropCache),
      BUDGETS.coldStart,
      BUDGETS.startMegabytes,
    );
  }
  for (const words of OTHERS) reportRatio(words, command(workspace, words), BUDGETS.command);
}

/** Each figure is the time in ten times the usual workspace over that in the usual one. */
export async function tenTimes(usual) {
  const large = await settledWorkspace(10);
  const compare = (name, budget, make) => {
    report(name, ratio(make(large), make(usual)), 'times', budget, `${peakMegabytes(make(large)).toFixed(0)} MB`);
  };
  compare('the floor', undefined, floorIn);
  for (const words of QUICK) {
    compare(`${words}, warm`, BUDGETS.tenTimesWarm, (workspace) => starting(workspace, words));
    compare(`${words}, cold`, BUDGETS.tenTimesCold, (workspace) => starting(workspace, words, workspace.dropCache));
  }
  for (const words of OTHERS) compare(words, BUDGETS.tenTimesWarm, (workspace) => command(workspace, words));
  compare('hook pre-tool-use', BUDGETS.tenTimesWarm, (workspace) =>
    command(workspace, 'hook pre-tool-use', editing(workspace)),
  );
  for (const event of ['stop', 'pre-compact', 'session-end']) {
    compare(`hook ${event}`, BUDGETS.tenTimesWarm, (workspace) =>
      command(workspace, ['hook', event], oneMoreTurn(workspace)),
    );
  }
  report('first frame with data', (await firstFrame(large)) / (await firstFrame(usual)), 'times', BUDGETS.tenTimesWarm);
}

/** Each figure is the time with 500 more plans, of another layout, over that in the usual workspace. */
export async function manyPlans(usual) {
  for (const [label, recent] of [
    ['10 of them live', 10],
    ['all live', 500],
  ]) {
    const workspace = await settledWorkspace(1, (made) => addOtherPlans(made, 500, recent));
    const warm = ratio(starting(workspace, 'hook session-start'), starting(usual, 'hook session-start'));
    report(`hook session-start, warm, ${label}`, warm, 'times', 2);
    const [cold, usualCold] = [workspace, usual].map((one) => starting(one, 'hook session-start', one.dropCache));
    report(`hook session-start, cold, ${label}`, ratio(cold, usualCold), 'times');
  }
}
