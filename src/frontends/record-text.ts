import { isObject } from '../platform/json.ts';
import { oneLine } from '../platform/text/printable.ts';
import type { Result } from '../protocols/knowledge/result.ts';
import type { RuleView } from '../protocols/knowledge/rules.ts';

export function resultText(result: Result): string {
  const { id, kind, content, worked, status = 'active', superseded_by: successor, created_at: at, file, line } = result;
  const marks = [
    kind,
    at.slice(0, 10),
    worked === false && 'FAILED',
    worked && 'worked',
    successor ? `superseded by ${successor}` : status !== 'active' && status,
    result.archived && 'archived',
    !line && file,
  ];

  const details = {
    Why: result.rationale,
    Context: plainly(result.context),
    Cause: result.cause,
    Resolution: result.resolution,
    Prevention: result.prevention,
    Outcome: result.outcome,
    Evidence: result.evidence?.join(', '),
    Files: result.files?.join(', '),
    Tags: result.tags?.join(', '),
  };
  const lines = [
    ...content.split('\n'),
    ...otherMatches(result),
    ...Object.entries(details).flatMap(([label, value]) => (value ? [`${label}: ${oneLine(value)}`] : [])),
  ];
  const heading = [`${id} (${marks.filter(Boolean).join(', ')})`, result.title].filter(Boolean).join(' ');
  return [oneLine(heading), ...lines.map((text) => `  ${text}`)].join('\n');
}

/** The matching lines of a note that its quoted section does not already show. */
function otherMatches({ content, matches = [] }: Result): string[] {
  return matches
    .filter(({ text }) => !content.includes(text.replace(/^…|…$/g, '')))
    .map(({ line, text }) => `Line ${line}: ${oneLine(text)}`);
}

export function ruleText({ id, trigger, priority, enabled, must_do, must_not, ask_first, warnings }: RuleView): string {
  const lists = Object.entries({ 'Must do': must_do, 'Must not': must_not, 'Ask first': ask_first, Warning: warnings });
  const head = oneLine(`${id} (priority ${priority}${enabled ? '' : ', disabled'}): ${trigger}`);
  return [head, ...lists.flatMap(([label, items]) => items.map((item) => `  ${label}: ${oneLine(item)}`))].join('\n');
}

function plainly(value: unknown): string {
  if (Array.isArray(value)) return value.map(plainly).join(', ');
  return isObject(value)
    ? Object.entries(value)
        .map(([key, inner]) => `${key}: ${plainly(inner)}`)
        .join('; ')
    : String(value ?? '');
}
