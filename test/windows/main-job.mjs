// The built program on the Windows build of Node, in a throwaway home. `npm run test:windows` runs this.
// It uses no real git: `.git` is written here, and `git.exe` is a copy of Node that notes its start and fails.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const launcher = fileURLToPath(new URL('../../bin/claude-ws.cjs', import.meta.url));
const scratch = fs.realpathSync.native(fs.mkdtempSync(join(tmpdir(), 'ws-')));
const home = join(scratch, 'Dev café');
const root = join(home, 'my shop');
const memoryPath = join(home, '.claude/projects', root.replace(/[^A-Za-z0-9]/g, '-'), 'memory/MEMORY.md');

const read = (name) => fs.readFileSync(resolve(root, name), 'utf8');
function write(name, text) {
  const path = resolve(root, name);
  fs.mkdirSync(dirname(path), { recursive: true });
  fs.writeFileSync(path, text);
  return path;
}

const startLog = write(join(scratch, 'started.txt'), '');
const noteStart = `if (!process.execPath.endsWith('node.exe')) {
  require('node:fs').appendFileSync(${JSON.stringify(startLog)}, process.execPath + '\\n');
  process.exit(1);
}`;
const realGit = write(join(scratch, 'Program Files/git.exe'), '');
fs.copyFileSync(process.execPath, realGit);
write('.git/HEAD', 'ref: refs/heads/main\n');
for (const name of ['git.exe', 'git.com', 'taskkill.exe', 'cmd.exe', 'node.com'])
  fs.linkSync(realGit, join(root, name));

const { SystemRoot } = process.env;
const env = {
  SystemRoot,
  USERPROFILE: home,
  HOME: join(scratch, 'not-the-home'),
  TEMP: scratch,
  Path: [dirname(process.execPath), dirname(realGit), join(SystemRoot, 'System32')].join(';'),
  PATHEXT: '.COM;.EXE;.BAT;.CMD',
  NODE_OPTIONS: `--require ${JSON.stringify(write(join(scratch, 'note-start.cjs'), noteStart))}`,
};
const options = { cwd: root, env, encoding: 'utf8' };
const wordsOf = (args) => [launcher, ...(Array.isArray(args) ? args : args.split(' '))];

function run(args, { input = '', status = 0, ...more } = {}) {
  const result = spawnSync(process.execPath, wordsOf(args), { ...options, input, ...more });
  assert.equal(result.status, status, `${args}: ${result.stdout}${result.stderr}`);
  return result.stdout;
}
const json = (words, more) => JSON.parse(run(`${words} --json`, more));
const hook = (name, fields) =>
  run(`hook ${name}`, { input: JSON.stringify({ session_id: 'one', cwd: root, ...fields }) });
const start = (args) => spawn(process.execPath, wordsOf(args), options);
const exitCodeOf = async (child) => (await once(child, 'close'))[0];

const PLAN = '.claude/plans/active/export.md';
const section = (name) => `## ${name}\n${Array.from({ length: 90 }, (_, n) => `- ${name} fact ${n}\r\n`).join('')}`;
const LONG_MEMORY = `# Shop\n${['Orders', 'Prices', 'Stock'].map(section).join('\n')}`;

const STEPS = {
  'status finds the plan and the memory, under USERPROFILE'() {
    run('init --yes');
    write(PLAN, '# Export\n\n- [ ] Write JSON\n- [ ] Write crème CSV\n- [ ] Ship\n');
    write(memoryPath, LONG_MEMORY);
    assert.equal(json('status').memory.path, memoryPath);
    assert.match(run(['status', '-C', root.toLowerCase().replaceAll('\\', '/')]), /~\/\.claude\/projects\/C--/);
    assert.ok(!fs.existsSync(env.HOME));
  },
  'compress replaces MEMORY.md, and undo brings back every byte'() {
    run('memory compress --yes');
    assert.ok(read(memoryPath).split('\n').length <= 200);
    assert.doesNotMatch(read(memoryPath), /\\/);
    run('undo');
    assert.equal(read(memoryPath), LONG_MEMORY);
  },
  async 'a file is replaced while a scanner reads it'() {
    const scanner = fs.openSync(join(root, PLAN), 'r');
    const exitCode = exitCodeOf(start('plan check'));
    const isWriting = () => fs.readdirSync(dirname(join(root, PLAN))).some((name) => name.endsWith('.tmp'));
    for (let tries = 0; tries < 1000 && !isWriting(); tries++) await sleep(20);
    await sleep(500);
    fs.closeSync(scanner);
    assert.equal(await exitCode, 0);
    assert.match(read(PLAN), /\[x\] Write JSON/);
    assert.deepEqual(
      fs.readdirSync(dirname(join(root, PLAN))).filter((name) => name.endsWith('.tmp')),
      [],
    );
  },
  async 'checkpoints are saved by several writers at once, resumed and cleared'() {
    write(memoryPath, '# Shop\n- Prices are in cents\n');
    const names = ['one', 'two', 'three'];
    const saves = names.map((name) => exitCodeOf(start(`checkpoint save ${name} --left-off at-${name}`)));
    assert.deepEqual(await Promise.all(saves), [0, 0, 0]);
    for (const name of names) assert.ok(read(memoryPath).includes(`- **${name}**`));
    assert.match(run('checkpoint resume two'), /at-two/);
    run('checkpoint clear one --yes');
    assert.doesNotMatch(read(memoryPath), /\*\*one\*\*/);
  },
  'the hooks give the status and keep a handoff'() {
    assert.match(
      JSON.parse(hook('session-start', { source: 'startup' })).hookSpecificOutput.additionalContext,
      /crème CSV/,
    );
    const edit = { file_path: write('src/cart.js', '').replace(/^C/, 'c') };
    assert.equal(hook('pre-tool-use', { tool_name: 'Edit', tool_input: edit }).trim(), '');
    const records = [
      ['user', 'Round the cart total to whole cents'],
      ['assistant', [{ type: 'tool_use', id: 't1', name: 'Edit', input: edit }]],
      ['user', [{ type: 'tool_result', tool_use_id: 't1', content: 'Updated.' }]],
    ].map(([type, content], n) => {
      const ids = { uuid: `u${n}`, parentUuid: n ? `u${n - 1}` : null, sessionId: 'one' };
      return `${JSON.stringify({ type, ...ids, cwd: root, timestamp: new Date(), message: { role: type, content } })}\n`;
    });
    const transcript_path = write(join(memoryPath, '../../one.jsonl'), records.join(''));
    for (const name of ['stop', 'pre-compact', 'session-end'])
      assert.doesNotMatch(hook(name, { transcript_path }), /claude-ws:/);
    fs.rmSync(transcript_path);
    assert.match(run('session show one'), /Round the cart total[\s\S]*[ `]src\/cart\.js/);
  },
  'a record is added to the log and undone'() {
    for (const word of ['cents', 'euros']) run(['knowledge', 'remember', `Prices are in ${word}`]);
    run('undo');
    assert.doesNotMatch(run('knowledge recall prices'), /euros/);
  },
  'a path in the settings may have backslashes'() {
    const settings = write(join(scratch, 'flag.json'), JSON.stringify({ autoMemoryDirectory: '~\\notes\\shop' }));
    assert.equal(
      JSON.parse(run(['status', '--json', '--settings', settings])).memory.path,
      join(home, 'notes/shop/MEMORY.md'),
    );
    write('team/todo/search.md', '# Search\n- [ ] Index\n');
    assert.match(run(['plan', 'list', '--set', 'plans.folders=["team\\\\todo"]']), /team\/todo\/search\.md/);
  },
  'verify passes words on as they are, and --forbid protects a path with backslashes'() {
    write('my check.cjs', "require('node:fs').writeFileSync('words.json', JSON.stringify(process.argv.slice(2)))");
    const words = ['a b', 'x&y', "it's", 'say "hi"', 'C:\\my folder\\'];
    run(['verify', '--', 'node', 'my check.cjs', ...words]);
    assert.deepEqual(JSON.parse(read('words.json')), words);
    write('test/a.txt', 'kept');
    write('repair.cjs', "require('node:fs').writeFileSync('test/a.txt', 'changed')");
    run(['verify', 'exit 1', '--forbid', 'Test\\a.txt', '--repair', 'node repair.cjs'], { status: 1 });
    assert.equal(read('test/a.txt'), 'kept');
  },
  'a command that takes too long is ended'() {
    write('wait.cjs', 'setTimeout(() => {}, 8000)');
    const words = ['verify', 'node wait.cjs', '--json', '--set', 'commands.timeoutSeconds=1'];
    assert.match(run(words, { status: 1 }), /timed out/);
  },
  'the editor gets the file'() {
    write('editor.cjs', "require('node:fs').appendFileSync(process.argv[2], '- Edited\\n')");
    run('memory edit', { env: { ...env, EDITOR: 'node editor.cjs' } });
    assert.match(read(memoryPath), /- Edited/);
  },
  'install writes hooks that doctor can run, and uninstall removes them'() {
    run('install --yes');
    const { hooks } = JSON.parse(spawnSync(process.execPath, wordsOf('doctor --json'), options).stdout);
    assert.ok(hooks.length > 0);
    assert.deepEqual(
      hooks.filter(({ works }) => !works),
      [],
    );
    run('uninstall --yes');
    run('install --scope local --yes');
    assert.deepEqual(Object.keys(JSON.parse(read(join(home, '.claude.json'))).projects), [root.replaceAll('\\', '/')]);
    run('uninstall --scope local --yes');
    assert.ok(!fs.existsSync(join(home, '.claude.json')) || !read(join(home, '.claude.json')).includes('claude-ws'));
  },
  async 'the MCP server answers'() {
    const server = start('mcp');
    const lines = createInterface({ input: server.stdout })[Symbol.asyncIterator]();
    const send = (message) => server.stdin.write(`${JSON.stringify({ jsonrpc: '2.0', ...message })}\n`);
    const ask = async (id, method, params) => {
      send({ id, method, params });
      return JSON.parse((await lines.next()).value).result;
    };
    try {
      await ask(1, 'initialize', {
        protocolVersion: '2025-11-25',
        capabilities: {},
        clientInfo: { name: 'test', version: '1' },
      });
      send({ method: 'notifications/initialized' });
      const { name } = (await ask(2, 'tools/list')).tools.find((tool) => tool.name.includes('status'));
      assert.match(JSON.stringify(await ask(3, 'tools/call', { name, arguments: {} })), /crème CSV/);
    } finally {
      server.kill();
    }
  },
  "the PATH's git was started, and no program of the project ever was"() {
    assert.deepEqual([...new Set(read(startLog).trim().split('\n'))], [realGit]);
  },
};

for (const [name, step] of Object.entries(STEPS)) {
  try {
    await step();
    console.log(`ok   ${name}`);
  } catch (error) {
    console.log(`FAIL ${name}\n${error.stack}`);
    process.exitCode = 1;
  }
}
fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 20 });
