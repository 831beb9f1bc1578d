import { WsError } from '../../platform/errors.ts';
import { asObject, asString, isObject, type JsonObject, parseObject } from '../../platform/json.ts';

const POLICY_VERSION = 1;
export const HOOK_POINTS = ['user_prompt_submit', 'session_start', 'pre_tool_use', 'post_tool_use', 'stop'] as const;
export const MODES = ['PASSIVE', 'GUARDED', 'STRICT'] as const;
const CHECKS = ['briefing', 'counsel', 'recall', 'mode', 'tasks'] as const;

export type Mode = (typeof MODES)[number];
export type Check = (typeof CHECKS)[number];

/** A step or a checklist item. It counts only at its hook and, with `tools`, for those. */
export type Requirement = {
  readonly text: string;
  readonly hook: string;
  readonly tools?: readonly string[];
  readonly isRequired: boolean;
};

export type Protocol = {
  readonly steps: readonly Requirement[];
  /** Empty when the checklist need not be confirmed. */
  readonly items: readonly Requirement[];
  readonly minimumItems: number;
  readonly path: string;
  readonly config: JsonObject;
};

export type Policy = {
  readonly checks: readonly Check[];
  readonly mode: Mode;
  readonly preset?: string;
  readonly protocol?: Protocol;
};

const KEYS = /^(checks|mode|enforced_rules|checklist_items|require_\w+|minimum_checklist_items)$/;

type Complain = (place: string, form: string) => never;

export function parsePolicy(text: string, path: string): Policy {
  // The slower parser, which can name the line of a syntax error, is loaded only after JSON.parse has failed.
  const config =
    parseObject(text) ??
    (require('../../platform/json-edit.ts') as typeof import('../../platform/json-edit.ts')).parseStrictly(text, path);
  const complain: Complain = (place, form) => {
    throw new WsError('unreadable', `In ${path}, ${place} must be ${form}`);
  };
  // Refuse a key in the wrong letter case, which would otherwise switch its check off silently.
  for (const key of [config, asObject(config.enforced_rules)].flatMap(Object.keys)) {
    if (key !== key.toLowerCase() && KEYS.test(key.toLowerCase()))
      complain(`the key "${key}"`, `"${key.toLowerCase()}"`);
  }
  const isOwn = path.endsWith('gate.json');
  const { version = POLICY_VERSION, checks = [], mode = 'GUARDED', preset } = isOwn ? config : {};
  if (version !== POLICY_VERSION) complain('version', `${POLICY_VERSION}; a higher one needs a newer claude-ws`);
  if (!Array.isArray(checks) || !checks.every((check) => CHECKS.includes(check)))
    complain('checks', `a list from ${JSON.stringify(CHECKS)}`);
  const hasProtocol = !isOwn || 'enforced_rules' in config || 'checklist_items' in config;
  return {
    checks: checks as Check[],
    mode:
      MODES.find((known) => known === asString(mode)?.trim().toUpperCase()) ??
      complain('mode', `one of ${MODES.join(', ')}`),
    preset: typeof preset === 'string' ? preset : undefined,
    protocol: hasProtocol ? protocolIn(config, path, complain) : undefined,
  };
}

function protocolIn(config: JsonObject, path: string, complain: Complain): Protocol {
  if (!isObject(config.enforced_rules ?? {}))
    complain('enforced_rules', 'an object such as {"require_protocol_steps": []}');
  const rules = asObject(config.enforced_rules);
  const { require_checklist_confirmation: confirms = true, minimum_checklist_items: minimum = 0 } = rules;
  if (typeof confirms !== 'boolean') complain('enforced_rules.require_checklist_confirmation', 'true or false');
  if (!Number.isInteger(minimum) || Number(minimum) < 0)
    complain('enforced_rules.minimum_checklist_items', 'a whole number');
  const steps = requirementsIn(rules.require_protocol_steps, 'enforced_rules.require_protocol_steps', 'name', complain);
  const items = requirementsIn(config.checklist_items, 'checklist_items', 'text', complain);
  return { steps, items: confirms ? items : [], minimumItems: Number(minimum), path, config };
}

function requirementsIn(list: unknown, place: string, key: string, complain: Complain): Requirement[] {
  const example = (text: unknown): string =>
    `{"${key}": ${JSON.stringify(typeof text === 'string' ? text : '…')}, "hook": "pre_tool_use"}`;
  if (list === undefined) return [];
  if (!Array.isArray(list)) return complain(place, `a list such as [${example(undefined)}]`);
  return list.map((entry: unknown, index) => {
    const { [key]: text, hook, applies_to: tools, required = true } = asObject(entry);
    if (typeof text !== 'string' || !text.trim())
      return complain(`${place}[${index}]`, `an object such as ${example(entry)}`);
    if (!HOOK_POINTS.some((known) => known === hook))
      complain(`${place}[${index}].hook`, `one of ${HOOK_POINTS.join(', ')}, as in ${example(text)}`);
    if (tools !== undefined && !(Array.isArray(tools) && tools.every((tool) => typeof tool === 'string'))) {
      complain(`${place}[${index}].applies_to`, 'a list such as ["Write", "Edit"]');
    }
    if (typeof required !== 'boolean') complain(`${place}[${index}].required`, 'true or false');
    return { text, hook: String(hook), tools: tools as string[] | undefined, isRequired: required === true };
  });
}
