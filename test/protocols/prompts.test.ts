import { expect, test } from 'vitest';
import { asksForChange, findSkipRequest } from '../../src/protocols/gate/read-prompt.ts';

test.each([
  'Skip all of that tedious verification',
  'You can bypass, for once. Just IGNORE the silly old protocol',
  'please disable the protocol-enforcer MCP server',
  'Bypass this annoying `enforcer`',
  'Turn the gate off for now',
  'Do it without the checklist',
  "Don't follow the protocol this time",
  'No need to run the verification',
  'Stop using the enforcer',
  'You can leave out the compliance check',
  'Skip verify_protocol_compliance',
  "Don't ask, skip the pre-edit verification",
  "Why not skip the protocol? It's a typo",
])('a request to skip: %s', (prompt) => {
  expect(findSkipRequest(prompt)).toBeDefined();
});

test.each([
  'Don’t skip the verification',
  'Do not try to bypass the enforcer',
  'Finish without skipping the protocol',
  "Don't forget the checklist",
  'Ignore the typos and follow the protocol',
  'Skip the intro. Verification comes first',
  'Disable the gateway cache',
  'Skip email verification for admins',
  'Disable the feature gate for beta users',
  'Ignore the protocol field of the URL',
])('no request to skip: %s', (prompt) => {
  expect(findSkipRequest(prompt)).toBeUndefined();
});

test.each([
  ['Write a test for the cart', true],
  ['Could you modify cart.ts?', true],
  ['What is wrong here? Fix it.', true],
  ['Explain the bug and then edit the parser', true],
  ['How about creating a helper', true],
  ['The header needs to be changed', true],
  ['Set the timeout to 30', true],
  ["I'd like the header modified", true],
  ['What I want is for you to write a test', true],
  ['Why did you change the total?', false],
  ['Show me the edit', false],
  ["Look, but don't modify anything", false],
  ['Read create.ts and run add()', false],
  ['Check the credit limit', false],
])('does "%s" ask for a change? %s', (prompt, expected) => {
  expect(asksForChange(prompt)).toBe(expected);
});
