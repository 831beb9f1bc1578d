import type { Protocol, Requirement } from './parse-policy.ts';

export type Claim = {
  readonly hook: string;
  readonly tool?: string;
  readonly steps: readonly string[];
  readonly items: readonly string[];
};

export type Requirements = { readonly steps: readonly Requirement[]; readonly items: readonly Requirement[] };

/** The requirements for a tool at a hook. Without a tool, all requirements at that hook. */
export function requirementsAt({ steps, items }: Protocol, hook: string, tool?: string): Requirements {
  const name = tool === 'MultiEdit' ? 'Edit' : tool;
  const applies = (requirement: Requirement): boolean =>
    requirement.hook === hook &&
    (!name || !requirement.tools?.length || requirement.tools.some((own) => own === name || own === tool));
  return { steps: steps.filter(applies), items: items.filter(applies) };
}

export function violationsOf(protocol: Protocol, claim: Claim): string[] {
  const { steps, items } = requirementsAt(protocol, claim.hook, claim.tool);
  const plain = (text: string): string => text.trim().replace(/\s+/g, ' ').toLowerCase();
  const isIn = (claimed: readonly string[], { text }: Requirement): boolean => claimed.map(plain).includes(plain(text));
  const lacking = (all: readonly Requirement[], claimed: readonly string[]): string[] =>
    all.filter((requirement) => requirement.isRequired && !isIn(claimed, requirement)).map(({ text }) => text);
  const [checked, least] = [
    items.filter((item) => isIn(claim.items, item)).length,
    Math.min(protocol.minimumItems, items.length),
  ];
  return [
    ...lacking(steps, claim.steps).map((text) => `Step not completed: ${text}`),
    ...lacking(items, claim.items).map((text) => `Checklist item not checked: ${text}`),
    ...(checked < least ? [`Only ${checked} of at least ${least} checklist items are checked`] : []),
  ];
}

/** The call that shows compliance, with its arguments filled in. */
export function verifyCall(protocol: Protocol, hook: string, tool?: string): string {
  const { steps, items } = requirementsAt(protocol, hook, tool);
  const texts = (all: readonly Requirement[]): string[] => all.map(({ text }) => text);
  return `verify_protocol_compliance(${JSON.stringify({ hook, tool_name: tool, protocol_steps_completed: texts(steps), checklist_items_checked: texts(items) })})`;
}

/** One line, or none if the hook asks for nothing. */
export function describeRequirements(protocol: Protocol | undefined, hook: string, tool?: string): string[] {
  const { steps = [], items = [] } = protocol ? requirementsAt(protocol, hook, tool) : {};
  const named = (label: string, all: readonly Requirement[]): string[] => {
    const texts = all.map(
      ({ text, tools, isRequired }) =>
        `${text}${tools?.length ? ` (${tools.join(', ')})` : ''}${isRequired ? '' : ' (optional)'}`,
    );
    return all.length > 0 ? [`${label}: ${texts.join('; ')}.`] : [];
  };
  const parts = [...named('Steps', steps), ...named('Checklist', items)];
  return parts.length > 0 ? [`At ${hook}. ${parts.join(' ')}`] : [];
}

/** One line, or none if edits need no token. */
export function describeTokenCalls(protocol: Protocol | undefined): string[] {
  if (describeRequirements(protocol, 'pre_tool_use').length === 0) return [];
  return ['Before each edit, call verify_protocol_compliance, then authorize_file_operation with its token.'];
}
