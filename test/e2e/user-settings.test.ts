import { expect, test } from 'vitest';
import { Sandbox } from '../support/sandbox.ts';

const FILE = '~/.config/claude-ws/config.json';
const staleDays = (box) => box.json('config get plans.staleDays').value;

test('config set can be previewed, and undo gives back the very bytes', () => {
  const box = new Sandbox();
  expect(box.run('config set plans.staleDays 21 --dry-run').stdout).toMatch(/^\+\s+"staleDays": 21$/m);
  expect(box.run('config unset plans.staleDays').status).toBe(0);
  expect(box.has('~/.config')).toBe(false);

  const own = '\ufeff{ "plans.staleDays": 5,\r\n  "$note": "mine" }\r\n';
  box.write(FILE, own);
  expect(box.json('config set plans.staleDays 21')).toMatchObject({
    key: 'plans.staleDays',
    value: 21,
    was: 5,
    dryRun: false,
  });
  expect(box.read(FILE)).toMatch(/^\ufeff.*"\$note": "mine",\r\n/s);
  box.run('config unset plans.staleDays');
  expect(staleDays(box)).toBe(10);
  box.run('undo');
  expect(staleDays(box)).toBe(21);
  box.run('undo');
  expect(box.read(FILE)).toBe(own);
});

test('an earlier setting is undone alone, unless that same setting has changed since', () => {
  const box = new Sandbox();
  for (const words of ['plans.staleDays 21', 'session.staleDays 3', 'session.staleDays 4'])
    box.run(`config set ${words}`);
  expect(box.run('undo 1').status).toBe(0);
  expect(box.run('undo 2').stderr).toContain('has been edited since');
  expect(box.json('config list')).toMatchObject({ 'plans.staleDays': 10, 'session.staleDays': 4 });
});

test.each([
  ['{ "plans": ', 'not a valid JSON object'],
  ['{ "version": 2 }', 'from a newer claude-ws'],
])('a settings file that holds %s is named and left alone', (text, cause) => {
  const box = new Sandbox();
  box.write(FILE, text);
  const { status, stderr } = box.run('config set plans.staleDays 21');
  expect([status, box.read(FILE)]).toEqual([1, text]);
  expect(stderr).toContain(`${box.path(FILE)} is ${cause}`);
});
