// The logic that differs by system, with the system passed in. `npm run test:windows` runs the whole program.
import { createRequire, syncBuiltinESMExports } from 'node:module';
import { homedir } from 'node:os';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { stopUntilResumed } from '../../src/frontends/tui/terminal.ts';
import { replaceFile } from '../../src/platform/changes/replace-file.ts';
import { clientSettingsFlag } from '../../src/platform/claude/client-flags.ts';
import { clientSpelling, projectFolderName } from '../../src/platform/claude/project-name.ts';
import { retryWhileBusy } from '../../src/platform/files/busy-files.ts';
import { abbreviateHome, asGlob, isInside, relativePosix, startsAtHome } from '../../src/platform/files/paths.ts';
import { Snapshot } from '../../src/platform/files/snapshot.ts';
import { homeFolder } from '../../src/platform/host.ts';
import { processesWith, withoutReusedIds } from '../../src/platform/processes.ts';
import { findProgram } from '../../src/platform/programs.ts';
import { commandWord, projectCall, toolCall } from '../../src/platform/shell.ts';
import { writeAll } from '../../src/platform/stdio.ts';
import { Sandbox } from '../support/sandbox.ts';
import { Transcript } from '../support/transcript.ts';

const fs = createRequire(import.meta.url)('node:fs');
const [COMPOSED, DECOMPOSED] = ['caf\u00e9', 'cafe\u0301'];
const failure = (code) => Object.assign(new Error(code), { code });

function replaceForTest(object, name, standIn) {
  const real = object[name];
  object[name] = (...args) => standIn(real, ...args);
  syncBuiltinESMExports();
  onTestFinished(() => {
    object[name] = real;
    syncBuiltinESMExports();
  });
}

function putProgram(box, name, script) {
  fs.chmodSync(box.write(name, `#!/bin/sh\n${script}\n`), 0o755);
}

/** An environment in which `ps` prints these rows. */
function withPs(box, ...rows) {
  putProgram(box, '~/bin/ps', `cat '${box.write('~/ps.txt', `${rows.join('\n')}\n`)}'`);
  return { PATH: `${box.path('~/bin')}:${box.env.PATH}` };
}

describe('finding a program', () => {
  const onWindows = (...files) => ({ system: 'win32' as const, isProgram: (path) => files.includes(path) });

  test('on Windows only full folders of the PATH count, however it is spelled', () => {
    const env = { Path: '.;;tools;C:tools;\\tools;C:\\shop\\node_modules\\.bin;"C:\\Program Files\\Git\\cmd"' };
    const asked = [];
    findProgram('git', env, { system: 'win32', isProgram: (path) => !asked.push(path) });
    expect(asked).toEqual(['C:\\Program Files\\Git\\cmd\\git.com', 'C:\\Program Files\\Git\\cmd\\git.exe']);
  });

  test('a batch file is found only for a shell', () => {
    const [env, search] = [{ PATH: 'C:\\npm' }, onWindows('C:\\npm\\code.cmd', 'C:\\npm\\code')];
    expect(findProgram('code', env, search)).toBeUndefined();
    expect(findProgram('code', env, { ...search, isForShell: true })).toBe('C:\\npm\\code.cmd');
  });

  test("cmd.exe and a command's program are named in full, and the project's own are looked for last", () => {
    const env = { Path: 'C:\\My Tools;.', SystemRoot: 'D:\\Win' };
    const search = onWindows('C:\\My Tools\\npm.cmd', 'C:\\My Tools\\echo.exe');
    expect(toolCall('npm test', env, search)).toEqual({
      command: '"C:\\My Tools\\npm.cmd" test',
      shell: 'D:\\Win\\System32\\cmd.exe',
      env: { ...env, Path: 'C:\\My Tools', NoDefaultCurrentDirectoryInExePath: '1' },
    });
    for (const command of ['gradlew test', 'echo hi'])
      expect(projectCall(command, { Path: 'C:\\My Tools' }, search)).toMatchObject({
        command,
        env: { Path: 'C:\\My Tools;.', NoDefaultCurrentDirectoryInExePath: '1' },
      });
  });

  test("a project's git and editor do not run, even with the project on the PATH as npx or a dot puts it", () => {
    const box = new Sandbox();
    box.memory = '- One\n';
    for (const name of ['git', 'my-editor', 'node_modules/.bin/git'])
      putProgram(box, name, `: > '${box.path('~/ran')}'`);
    putProgram(box, '~/bin/my-editor', 'echo "- Two" >> "$1"');
    const env = {
      PATH: `.::${box.path('node_modules/.bin')}:${box.path('~/bin')}:${box.env.PATH}`,
      EDITOR: 'my-editor',
    };
    expect(box.run('status', { env }).stdout).toContain('main');
    for (const words of ['memory edit', 'verify true', 'checkpoint save wip --left-off here'])
      expect(box.run(words, { env }).status).toBe(0);
    expect(box.memory).toContain('- Two');
    expect(box.has('~/ran')).toBe(false);
  });
});

describe('Windows', () => {
  test.each([
    ['test\\a.txt', 'test\\a.txt'],
    ['', '""'],
    ['my check.cjs', '"my check.cjs"'],
    ['a&b|c', '"a&b|c"'],
    ['say "hi"', '"say ""hi"""'],
    ['C:\\my folder\\', '"C:\\my folder\\\\"'],
    ['%PATH%', '^%"PATH"^%'],
  ])('cmd.exe gets %j as %s', (text, word) => {
    expect(commandWord(text, 'win32')).toBe(word);
  });

  test('the home folder is USERPROFILE, whatever HOME says', () => {
    const env = { HOME: '/h/other', USERPROFILE: 'C:\\Users\\dev' };
    expect([homeFolder(env, 'win32'), homeFolder(env, 'linux')]).toEqual([env.USERPROFILE, env.HOME]);
    expect(homeFolder({ HOME: '/h/other' }, 'win32')).toBe(homedir());
  });

  test('paths may have either separator and any letter case', () => {
    expect(isInside('C:\\Shop', 'c:/shop/src/a.ts', 'win32')).toBe(true);
    expect(isInside('C:\\Shop', 'C:\\Shop2', 'win32')).toBe(false);
    expect(isInside('C:\\', 'C:\\Shop', 'win32')).toBe(true);
    expect(isInside('docs/plan', 'docs/plan/tasks.md', 'win32')).toBe(true);
    expect(relativePosix('C:\\Shop', 'c:\\shop\\Src\\a.ts', 'win32')).toBe('Src/a.ts');
    expect(relativePosix('C:\\Shop', 'C:\\Shop\\..\\b', 'win32')).toBe('../b');
    expect(abbreviateHome('c:\\users\\dev\\.claude\\x.md', 'C:\\Users\\dev', 'win32')).toBe('~/.claude/x.md');
    expect(clientSpelling('C:\\a\\b', 'win32')).toBe('C:/a/b');
    expect([asGlob('test\\*', 'win32'), asGlob('test\\*', 'linux')]).toEqual(['test/*', 'test\\*']);
    expect([startsAtHome('~\\notes', 'win32'), startsAtHome('~\\notes', 'linux')]).toEqual([true, false]);
  });

  test('a console gets text, not bytes', () => {
    replaceForTest(process.getBuiltinModule('node:tty'), 'isatty', () => true);
    const written = [];
    replaceForTest(process.stdout, 'write', (_real, text) => written.push(text));
    writeAll(1, COMPOSED, 'win32');
    expect(written).toEqual([COMPOSED]);
  });

  test('Ctrl-Z sends no signal', () => {
    const kill = vi.fn();
    replaceForTest(process, 'kill', kill);
    stopUntilResumed('win32');
    expect(kill).not.toHaveBeenCalled();
  });

  test('a busy file is waited for only there, and not for ever', () => {
    for (const [system, code, isRetried] of [
      ['win32', 'EBUSY', true],
      ['win32', 'ENOSPC', false],
      ['linux', 'EPERM', false],
    ] as const) {
      const work = vi.fn(() => {
        throw failure(code);
      });
      expect(() => retryWhileBusy(work, system)).toThrow(code);
      expect(work.mock.calls.length > 1).toBe(isRetried);
    }
  });

  describe('replacing a file', () => {
    /** `onRename` gets the number of the attempt, and runs just before it. */
    function replace(onRename) {
      const box = new Sandbox({ git: false });
      const path = box.write('a.md', 'old\n');
      let attempt = 0;
      replaceForTest(fs, 'renameSync', (real, from, to) => {
        onRename(++attempt, path);
        real(from, to);
      });
      const run = () => replaceFile({ path, before: Buffer.from('old\n'), after: Buffer.from('new\n') }, 'win32');
      return { run, left: () => fs.readdirSync(box.root).map((name) => box.read(name)) };
    }

    test('waits for a scanner', () => {
      const { run, left } = replace((attempt) => {
        if (attempt < 4) throw failure('EPERM');
      });
      run();
      expect(left()).toEqual(['new\n']);
    });

    test('keeps what was written while it waited', () => {
      const { run, left } = replace((_attempt, path) => {
        fs.writeFileSync(path, 'theirs\n');
        throw failure('EPERM');
      });
      expect(run).toThrow('keeps changing');
      expect(left()).toEqual(['theirs\n']);
    });

    test('keeps a line that was added between the check and the rename', () => {
      const { run, left } = replace((_attempt, path) => fs.appendFileSync(path, 'late\n'));
      run();
      expect(left()).toEqual(['new\nlate\n']);
    });

    test('works without hard links', () => {
      replaceForTest(fs, 'linkSync', () => {
        throw failure('ENOTSUP');
      });
      const { run, left } = replace(() => {});
      run();
      expect(left()).toEqual(['new\n']);
    });
  });

  test('a process seen before the last boot is gone', () => {
    const sightings = [0, Date.now()].map((seenAt) => ({ pid: process.pid, seenAt }));
    expect(withoutReusedIds(sightings, 'win32')).toEqual([sightings[1]]);
  });
});

describe('macOS', () => {
  const asMacOs = (box) => ({
    NODE_OPTIONS: `--require "${box.write('~/macos.cjs', "Object.defineProperty(process, 'platform', { value: 'darwin' });")}"`,
  });

  test('letter case and composition make no other path, as they do on Linux', () => {
    const [root, file] = [`/Users/dev/${DECOMPOSED}`, `/users/Dev/${COMPOSED}/src/A.ts`];
    expect([isInside(root, file, 'darwin'), isInside(root, file, 'linux')]).toEqual([true, false]);
    expect(relativePosix(root, file, 'darwin')).toBe('src/A.ts');
    expect(abbreviateHome(file, root, 'darwin')).toBe('~/src/A.ts');
    expect(clientSpelling(root, 'darwin')).toBe(`/Users/dev/${COMPOSED}`);
    expect(projectFolderName(root, 'darwin')).toBe('-Users-dev-caf-');
    expect(projectFolderName(root, 'linux')).toBe('-Users-dev-cafe-');
  });

  test('memory is under the composed name, unless only the decomposed one has any', () => {
    const box = new Sandbox({ name: DECOMPOSED });
    const memoryOf = (system) => box.path(`~/.claude/projects/${projectFolderName(box.root, system)}/memory/MEMORY.md`);
    const found = () => box.json('status', { env: asMacOs(box) }).memory.path;
    expect(found()).toBe(memoryOf('darwin'));
    box.write(memoryOf('linux'), '- One\n');
    expect(found()).toBe(memoryOf('linux'));
    box.write(memoryOf('darwin'), '- Two\n');
    expect(found()).toBe(memoryOf('darwin'));
  });

  test('a forbidden folder is protected under any spelling', () => {
    const box = new Sandbox({ git: false });
    const file = `Test/${DECOMPOSED}/a.txt`;
    box.write(file, 'kept');
    const [onLinux, onMacOs] = (['linux', 'darwin'] as const).map(
      (system) => new Snapshot(box.root, [`test/${COMPOSED}/*.txt`], system),
    );
    box.write(file, 'changed');
    expect(onLinux.restore(box.path('~/aside'))).toEqual([]);
    expect(onMacOs.restore(box.path('~/aside'))).toEqual([file]);
    expect(box.read(file)).toBe('kept');
  });

  test('a path through a symlink above the project, as /tmp is, is in the project', () => {
    const box = new Sandbox();
    fs.symlinkSync(box.home, box.path('~/alias'));
    const file = box.path('~/alias/shop/src/cart.js');
    box.write(file, 'kept');
    const edit = { type: 'tool_use', id: 't1', name: 'Edit', input: { file_path: file } };
    new Transcript(box)
      .user('Round the cart total to whole cents')
      .record({ type: 'assistant', message: { content: [edit] } })
      .user([{ type: 'tool_result', tool_use_id: 't1', content: 'Updated.' }]);
    expect(box.run('session show one').stdout.match(/[^\s`]*cart\.js/g)).toEqual(['src/cart.js']);
    box.run(['verify', 'false', '--forbid', file, '--repair', 'echo changed > src/cart.js']);
    expect(box.read('src/cart.js')).toBe('kept');
  });

  test('ps tells a reused process id and a zombie from the process that was seen', () => {
    const env = withPs(
      new Sandbox({ git: false }),
      '  11 S+   1-02:03:04',
      '  12 Ss       00:09',
      '  13 Z     02:00:00',
    );
    const sightings = [11, 12, 13].map((pid) => ({ pid, seenAt: Date.now() - 600_000 }));
    expect(withoutReusedIds(sightings, 'darwin', env)).toEqual([sightings[0]]);
  });

  test("ps finds a command's detached children", () => {
    const env = withPs(new Sandbox({ git: false }), ' 21 sleep 9 A=1 RUN=7', ' 22 sleep 9 RUN=77', '23 node RUN=7 B=2');
    expect(processesWith('RUN=7', env, 'darwin')).toEqual([21, 23]);
  });

  test.each([
    [31, 'claude --settings my settings.json --model opus', 'my settings.json'],
    [32, 'claude --settings={"a": {"b": "} c"}} -p hello', '{"a": {"b": "} c"}}'],
    [33, 'claude -p what does --settings do', undefined],
  ])("ps shows the client's settings (%i: %s)", (pid, line, value) => {
    const box = new Sandbox({ git: false });
    box.write('my settings.json', '{}');
    expect(clientSettingsFlag({ ...withPs(box, line), CLAUDE_PID: `${pid}` }, box.root, 'darwin')).toBe(value);
  });
});
