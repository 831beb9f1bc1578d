import { expect, test } from 'vitest';
import { foreseeEdit } from '../../src/protocols/gate/foresee-edit.ts';
import { findOverstep } from '../../src/protocols/tasks/task-changes.ts';

const LIST = '# Tasks – Cart\n\n- [x] Sum\n- [ ] Tax\n - [ ] Rates\n - [ ] The “net” price\n';
const swap = (old_string, new_string, more = {}) => ({ old_string, new_string, ...more });
const reasonFor = (current, input) => findOverstep(foreseeEdit(current, input))?.reason;

test.each([
  ['a subtask', swap('[ ] Rates', '[x] Rates')],
  ['all at once', swap('[ ]', '[x]', { replace_all: true })],
  [
    'the parent first, in one call',
    { edits: ['Tax', 'Rates', 'The'].map((name) => swap(`[ ] ${name}`, `[X] ${name}`)) },
  ],
  ['with a remark', swap('[ ] Rates', '[x] Rates (costs $& more)')],
  ['with straight quotes', swap('[ ] The "net"', '[x] The "net"')],
  ['the whole file, with CRLF', { content: LIST.replace('[ ] Rates', '[x] Rates').replaceAll('\n', '\r\n') }],
  ['a note', swap('Rates\n', 'Rates\n   They are in rates.csv.\n')],
  ['an example in code', { content: `${LIST}\n\`\`\`\n- [ ] Example\n\`\`\`\n` }],
])('the agent may tick and take notes: %s', (_, input) => {
  expect(reasonFor(LIST, input)).toBeUndefined();
});

test.each([
  [swap('- [x] Sum', '- [x] Sum\n- [ ] Mine'), 'add a task, such as "Mine"'],
  [{ content: `${LIST}1. [x] Mine\n` }, 'add a task'],
  [{ edits: [swap('Cart', 'Cart\n\nMINE'), swap('MINE', '* [ ] Mine')] }, 'add a task'],
  [swap('not in the file', '- [ ] Mine'), 'add a task'],
  [swap('x] S', ' ] S'), 'reopen "Sum"'],
  [swap('[x] Sum', '[~] Sum'), 'reopen "Sum"'],
  [swap('Rates', 'Rates, and all else'), 'reword or move "Rates"'],
  [swap(' - [ ] Rates', '- [ ] Rates'), 'reword or move "Rates"'],
  [swap(' - [ ] Rates\n', ''), 'remove "Rates"'],
  [swap('[ ]', '[x]'), '"Tax" has open subtasks'],
])('the list is for the user to write: %j', (input, reason) => {
  expect(reasonFor(LIST, input)).toContain(reason);
});

test('a new file may hold no task, whichever tool makes it', () => {
  expect(reasonFor(undefined, { content: '# Tasks — NOT STARTED\n\nAdd some as `- [ ]`.\n' })).toBeUndefined();
  expect(reasonFor(undefined, swap('', '- [ ] Mine'))).toContain('add a task');
});

test("the user's own tick over open subtasks does not hold the agent up", () => {
  expect(reasonFor(LIST.replace('[ ] Tax', '[x] Tax'), swap('[ ] Rates', '[x] Rates'))).toBeUndefined();
});
