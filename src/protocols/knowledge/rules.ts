import type { Edit, Outcome, Workspace } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { Corpus, search } from '../../platform/search/corpus.ts';
import { termsOf } from '../../platform/search/terms.ts';
import { readDocuments } from './documents.ts';
import type { Duties, KnowledgeRecord } from './record.ts';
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

const MAX_MATCHES = 10;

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
  const all = [...readStore(workspace).records.values(), ...readDocuments(workspace)];
  const rules = all.filter(({ kind, archived }) => kind === 'rule' && !archived).map(toRuleView);
  return rules.sort((left, right) => right.priority - left.priority);
}

const COMMON_VERBS = 'add new change make use update create write edit modify';

/** A rule applies when the action shares a word with its trigger, apart from common words. */
export function checkRules(workspace: Workspace, action: string): RuleView[] {
  const rules = listRules(workspace).filter(({ enabled }) => enabled);
  const [common, asked] = [COMMON_VERBS, action].map((text) => new Set(termsOf(text).map((term) => term.text)));
  const isTelling = ({ trigger }: RuleView): boolean => {
    const own = termsOf(trigger).map(({ text }) => text);
    const telling = own.filter((term) => !common?.has(term));
    return (telling.length > 0 ? telling : own).some((term) => asked?.has(term));
  };
  return search([new Corpus(rules, ({ trigger }) => trigger)], action, (item, score) => ({ item, score }))
    .filter(({ item }) => isTelling(item))
    .sort((left, right) => right.score - left.score)
    .slice(0, MAX_MATCHES)
    .map(({ item }) => item)
    .sort((left, right) => right.priority - left.priority);
}
