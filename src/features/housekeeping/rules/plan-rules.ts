import { daysSince } from '../../../platform/text/dates.ts';
import { plural } from '../../../platform/text/phrases.ts';
import { lastTouched } from '../../plans/last-touched.ts';
import type { Plan } from '../../plans/read-plans.ts';
import { hasStatusDrift, statusFromBoxes } from '../../plans/status-line.ts';
import { finding, type Rule } from '../finding.ts';

const about = ({ file, documents, path }: Plan): { subject: string; path: string } => ({
  subject: file,
  path: documents[0] ?? path,
});

const isFinished = (plan: Plan): boolean => plan.isFinished && plan.state !== 'canceled';
const saysItIsOver = ({ declared }: Plan): boolean => declared?.state === 'complete' || declared?.state === 'canceled';

export const planFinished: Rule = ({ plans }) =>
  plans.filter(isFinished).map((plan) => {
    const message = `Every box in ${plan.file} is checked`;
    return finding('plan-finished', { ...about(plan), title: 'Archive finished plan', message });
  });

export const planStatusDrift: Rule = ({ plans }) =>
  plans
    .filter((plan) => !plan.isFinished && !plan.doubt && hasStatusDrift(plan))
    .map((plan) => {
      const message = `${plan.file} says "${plan.declared?.text}", but its boxes say "${statusFromBoxes(plan)}"`;
      return finding('plan-status-drift', { ...about(plan), title: 'Correct plan status', message });
    });

export const planUnclear: Rule = ({ plans }) =>
  plans
    .filter((plan) => plan.doubt || (saysItIsOver(plan) && !isFinished(plan)))
    .map((plan) => {
      if (plan.doubt) {
        const message = `Every box in ${plan.file} is checked, but ${plan.doubt}`;
        const actions = ['keep', 'archive', 'cancel'] as const;
        return finding('plan-unclear', { ...about(plan), title: 'Unclear plan', message, actions });
      }
      const open = plan.boxCount - plan.checkedCount;
      const evidence =
        plan.boxCount === 0 ? 'has no boxes to show it' : `has ${plural(open, 'open box', 'open boxes')}`;
      const message = `${plan.file} says "${plan.declared?.text}", but is still active and ${evidence}`;
      const actions = plan.state === 'canceled' ? { actions: ['cancel', 'archive', 'keep'] as const } : {};
      return finding('plan-unclear', { ...about(plan), title: 'Unclear plan', message, ...actions });
    });

export const planStale: Rule = async ({ workspace, plans, git }) => {
  const open = plans.filter((plan) => !plan.isFinished && !plan.doubt && !saysItIsOver(plan));
  return [...(await lastTouched(workspace, open, await git))].flatMap(([plan, touchedAt]) => {
    const days = daysSince(touchedAt, workspace.now);
    if (days <= workspace.settings['plans.staleDays']) return [];
    const age = plural(Math.floor(days), 'day');
    return [
      finding('plan-stale', {
        ...about(plan),
        title: `Stale plan, ${age}`,
        brief: `${plan.file} (${age})`,
        message: `${plan.file} has not been touched for ${age}`,
      }),
    ];
  });
};
