import { chmodSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cannotWrite } from '../../src/platform/errors.ts';
import { isRunning } from '../../src/platform/processes.ts';
import { Sandbox } from '../support/sandbox.ts';
import { Screen } from '../support/screen.ts';

/** Mounts and exhausted limits need root, so one function of `fs` is made to answer as the system would. */
function failing(box, name, code, when = 'true') {
  const source = `const fs = require('node:fs'), real = fs.${name};
    fs.${name} = (...args) => { if (${when}) throw Object.assign(new Error('${code}'), { code: '${code}' }); return real(...args); };
    require('node:module').syncBuiltinESMExports();`;
  return { NODE_OPTIONS: `-r ${box.write('~/failing.cjs', source)}` };
}

test('a settings file that is mounted by itself is written in place, and restored', () => {
  const box = new Sandbox();
  const path = box.write('~/.claude/settings.json', '{"model":"opus"}\n');
  const env = failing(box, 'renameSync', 'EBUSY', "args[1].endsWith('/settings.json')");
  const { ino } = statSync(path);
  expect(box.run('install --yes', { env }).status).toBe(0);
  expect(JSON.parse(box.read(path))).toMatchObject({ model: 'opus', hooks: expect.any(Object) });
  box.run('uninstall --yes', { env });
  expect([box.read(path), statSync(path).ino]).toEqual(['{"model":"opus"}\n', ino]);
});

test('with no file watches left, the pane still follows a plan', async () => {
  const box = new Sandbox();
  box.plan('login', '# Login\n- [x] Form\n- [ ] Mail\n');
  const screen = new Screen(box, { args: ['pane'], env: failing(box, 'watch', 'ENOSPC') });
  await screen.shows('1/2');
  for (const total of [3, 4]) {
    box.plan('login', `# Login\n- [x] Form\n${'- [ ] More\n'.repeat(total - 1)}`);
    await screen.shows(`1/${total}`);
  }
  expect(screen.output).not.toContain('disk');
});

test('where another user owns the repository, doctor names safe.directory', () => {
  const box = new Sandbox();
  const { stdout } = box.run('doctor', { env: { GIT_TEST_ASSUME_DIFFERENT_OWNER: '1' } });
  expect(stdout).toContain(`git config --global --add safe.directory ${box.root}`);
});

test('when git is too slow for a hook, the filter that it started ends too', async () => {
  const box = new Sandbox();
  box.write('.gitattributes', '*.psd filter=large\n');
  box.write('logo.psd', 'a');
  box.commitAll();
  chmodSync(box.write('~/slow', '#!/bin/sh\necho $$ > ~/pid\nexec sleep 30\n'), 0o755);
  box.git('config', 'filter.large.clean', box.path('~/slow'));
  box.write('logo.psd', 'b');
  expect(box.run('hook session-start', { input: { cwd: box.root } }).stdout).toContain('did not answer');
  await expect.poll(() => isRunning(Number(box.read('~/pid')))).toBe(false);
});

test('a folder that cannot be made on a read-only mount is not said to be missing', () => {
  const box = new Sandbox();
  // Node's recursive mkdir reports ENOENT there. A file in the folder's place refuses root too.
  const path = `${box.write('~/mount', '')}/new/folder`;
  const error = Object.assign(new Error(), { code: 'ENOENT', syscall: 'mkdir', path });
  expect(cannotWrite(path, error).message).toBe(`Cannot write ${path}: a part of its path is not a folder`);
});
