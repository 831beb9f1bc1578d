import { execFileSync, execSync } from 'node:child_process';
import * as fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HOOK_LIST } from '../../src/features/setup/hook-commands.ts';
import { install, uninstall } from '../../src/features/setup/install.ts';
import { PACKAGE_ROOT, Sandbox } from '../support/sandbox.ts';

const SETTINGS = '~/.claude/settings.json';

test('it shows the change and asks; twice is once; uninstall leaves no trace', () => {
  const box = new Sandbox();
  const before = box.tree();
  expect(box.run('install')).toMatchObject({ status: 1, stdout: expect.stringContaining('+    "SessionStart"') });
  expect(box.tree()).toEqual(before);
  box.run('install --yes --auto --status-line');
  const installed = box.tree();
  expect(box.read(SETTINGS)).toMatch(/"session-start",\s+"--auto"[\s\S]*status --line/);
  expect(box.run('install --yes').stdout).toContain('already');
  expect(box.tree()).toEqual(installed);
  box.run('uninstall');
  expect([box.tree(), box.has('~/.claude')]).toEqual([before, false]);
});

test('any settings file gets its own bytes back', async () => {
  const box = new Sandbox();
  const theirs = { matcher: 'x', hooks: [{ type: 'command', command: 'echo claude-ws hook stop' }] };
  const hooks = fc.dictionary(fc.constantFrom('Stop', 'SessionStart', 'Other'), fc.constantFrom([], [theirs]));
  const values = fc.record(
    { model: fc.string(), hooks, statusLine: fc.constant({ command: 'mine' }) },
    { requiredKeys: [] },
  );
  const text = fc
    .tuple(
      values,
      fc.constantFrom(0, 2, 4, '\t'),
      fc.constantFrom('\n', '\r\n'),
      fc.constantFrom('', '\ufeff'),
      fc.boolean(),
    )
    .map(
      ([value, indent, end, bom, isEnded]) =>
        bom + (JSON.stringify(value, null, indent) + (isEnded ? '\n' : '')).replaceAll('\n', end),
    );
  const property = fc.asyncProperty(fc.oneof(text, text, fc.constantFrom('', '{ }', '{\n}\n')), async (original) => {
    box.write(SETTINGS, original);
    await box.commit(install({ statusLine: true }));
    expect(box.read(SETTINGS).includes('status --line')).toBe(!original.includes('mine'));
    await box.commit(uninstall());
    expect(box.read(SETTINGS)).toBe(original);
  });
  await fc.assert(property, { seed: 4, numRuns: 60 });
});

test.each(['claude-ws status --line', 'claude-ws status --tmux'])(
  'the status line "%s" that the user typed stays',
  (command) => {
    const box = new Sandbox();
    box.write(SETTINGS, { statusLine: { type: 'command', command } });
    const original = box.read(SETTINGS);
    box.run('install --yes --status-line');
    expect(JSON.parse(box.read(SETTINGS)).statusLine.command).toBe(command);
    box.run('uninstall');
    expect(box.read(SETTINGS)).toBe(original);
  },
);

test('what was changed after the install stays', () => {
  const box = new Sandbox();
  box.run('install --yes --scope local');
  const path = '.claude/settings.local.json';
  box.write(path, { ...JSON.parse(box.read(path)), model: 'opus' });
  fs.appendFileSync(box.path('.claude/rules/claude-ws.md'), 'My rule\n');
  expect(box.run('uninstall --scope local').stdout).toContain('was edited, and stays');
  expect([JSON.parse(box.read(path)), box.has('.claude/skills')]).toEqual([{ model: 'opus' }, false]);
});

test('a file that does not parse is refused with its line, and doctor names it', () => {
  const box = new Sandbox();
  box.write(SETTINGS, '{\n  "model": "opus",\n  // why\n  "x": 1\n}\n');
  const before = box.tree();
  expect(box.run('install --yes')).toMatchObject({ status: 1, stderr: expect.stringContaining('line 3') });
  expect(box.tree()).toEqual(before);
  expect(box.run('doctor').stdout).toMatch(/Claude Code ignores all of.*\n.*Remove comments/);
});

test('the hook runs from a path with spaces and quotes, and doctor notices when it is gone', () => {
  const box = new Sandbox();
  const copy = box.path("~/it's a $tool");
  const path = box.env.PATH;
  box.env.PATH += `:${PACKAGE_ROOT}/bin`;
  for (const part of ['bin', 'dist', 'templates'])
    fs.cpSync(`${PACKAGE_ROOT}/${part}`, `${copy}/${part}`, { recursive: true });
  const options = { cwd: box.root, env: box.env, encoding: 'utf8', input: '{}', stdio: 'pipe' };
  execSync('node "$COPY/bin/claude-ws.cjs" install --yes', { ...options, env: { ...box.env, COPY: copy } });
  const { command, args } = JSON.parse(box.read(SETTINGS)).hooks.SessionStart[0].hooks[0];
  expect(execFileSync(command, args, options)).toContain('Workspace Status');
  expect(box.run('doctor').status).toBe(0);
  expect(box.run('hook session-start', { env: { CLAUDE_PLUGIN_ROOT: PACKAGE_ROOT } }).stdout).toBe('');

  fs.rmSync(copy, { recursive: true });
  const env = { CLAUDE_CODE_DISABLE_AUTO_MEMORY: '1', PATH: path };
  expect(box.run('doctor', { env }).stdout).toMatch(/is gone[\s\S]*Run: claude-ws install[\s\S]*switched off/);
  box.run('install --yes');
  expect(box.run('doctor').status).toBe(0);
  expect(JSON.parse(box.read(SETTINGS)).hooks.Stop).toHaveLength(1);
});

test('the plugin has the same hooks and version', () => {
  const read = (path) => JSON.parse(fs.readFileSync(`${PACKAGE_ROOT}/${path}`, 'utf8'));
  const hooks = Object.entries(read('.claude-plugin/hooks.json').hooks).map(([event, [{ matcher, hooks }]]) => [
    hooks[0].args.at(-1),
    { event, matcher },
  ]);
  expect(hooks).toEqual(HOOK_LIST.filter(([, { isForGate }]) => !isForGate));
  expect(read('.claude-plugin/plugin.json').version).toBe(read('package.json').version);
});

test.each([
  ['cursor', '.cursor/mcp.json', 'mcpServers'],
  ['zed', '.zed/settings.json', 'context_servers'],
  ['continue', '.continue/mcpServers/claude-ws.json', 'mcpServers'],
])('--client %s writes its file, says what it cannot enforce, and can be taken out', (client, file, key) => {
  const box = new Sandbox();
  const before = box.tree();
  expect(box.run(`install --client ${client} --yes`).stdout).toContain('cannot block file edits');
  expect(JSON.parse(box.read(file))[key]['claude-ws'].args.slice(1)).toEqual(['mcp', '-C', box.root]);
  expect(box.run(`uninstall --client ${client}`).stdout).toContain('Removed the MCP server');
  expect(box.run(`uninstall --client ${client}`).stdout).toContain('There is no MCP server of ours');
  expect(box.tree()).toEqual(before);
});

test('--client cline prints the entry', () => {
  expect(JSON.parse(new Sandbox().run('install --client cline').stdout).mcpServers['claude-ws'].command).toBe(
    process.execPath,
  );
});

test('a state file over the limit costs only the server', () => {
  const box = new Sandbox();
  box.write('~/.claude.json', { history: 'x'.repeat(9 * 2 ** 20) });
  expect(box.run('install --yes')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('claude mcp add claude-ws'),
  });
  expect(box.read('~/.claude/settings.json')).toContain('"session-start"');
  expect(box.run('uninstall').status).toBe(0);
});
