import type { Edit, Outcome, Workspace } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { asStrings, isObject } from '../../platform/json.ts';
import { readNotesAndSpecs } from './documents.ts';
import type { Duties, KnowledgeRecord } from './record.ts';
import { triggers } from './relevance/triggers.ts';
import { wordingOf } from './relevance/wording.ts';
import { findRecord, readStore } from './store.ts';
import { editLog } from './writer.ts';

export type RuleFields = Partial<Duties> & {
  readonly trigger?: string;
  readonly priority?: number;
  readonly enabled?: boolean;
};

export type RuleView = Readonly<Record<'must_do' | 'must_not' | 'ask_first' | 'warnings', readonly string[]>> & {
  readonly id: string;
  readonly trigger: string;
  readonly priority: number;
  readonly enabled: boolean;
};

function toRuleView(rule: KnowledgeRecord): RuleView {
  const { id, content, mustDo = [], mustNot = [], askFirst = [], warnings = [], priority, disabled } = rule;
  return {
    id,
    trigger: content,
    must_do: mustDo,
    must_not: mustNot,
    ask_first: askFirst,
    warnings,
    priority: Number(priority) || 0,
    enabled: !disabled,
  };
}

export function addRule({ trigger, enabled, ...fields }: RuleFields): Edit<Outcome & { readonly ruleId: string }> {
  return editLog((writer) => {
    if (!trigger?.trim())
      throw new WsError('usage', 'A rule needs a trigger', 'Say when it applies, as in "adding an endpoint".');
    const ruleId = writer.add({
      kind: 'rule',
      content: trigger.trim(),
      ...fields,
      disabled: enabled === false || undefined,
    });
    return { description: `Added rule ${ruleId}`, ruleId };
  });
}

export function updateRule(id: string | number, { trigger, enabled, ...fields }: RuleFields): Edit {
  return editLog((writer) => {
    const rule = findRecord(writer.store, id, true);
    writer.set(rule.id, {
      ...fields,
      content: trigger?.trim() || undefined,
      disabled: enabled === undefined ? undefined : !enabled,
    });
    return { description: `Updated rule ${rule.id}` };
  });
}

/** The rules from the log and from OpenSpec, highest priority first. */
export function listRules(workspace: Workspace): RuleView[] {
  const all = [...readStore(workspace).records.values(), ...readNotesAndSpecs(workspace).specs];
  const rules = all.filter(({ kind, archived }) => kind === 'rule' && !archived).map(toRuleView);
  return rules.sort((left, right) => right.priority - left.priority);
}

/** The rules whose trigger the action is about, highest priority first. `context` can name the files involved. */
export function checkRules(workspace: Workspace, action: string, context?: unknown): RuleView[] {
  const details = isObject(context) ? Object.values(context) : [context];
  const planned = wordingOf([action, ...details.flatMap(asStrings)].join('. '));
  return listRules(workspace).filter(({ enabled, trigger }) => enabled && triggers(planned, trigger));
}
