import { spawn } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';
import { BIN, Sandbox } from '../support/sandbox.ts';
import { MockApi } from './mock-api.ts';
import { openTerminal } from './terminal.ts';

export const CLAUDE = join(
  import.meta.dirname,
  `node_modules/@anthropic-ai/claude-code-${process.platform}-${process.arch}/claude`,
);

const STREAMS = ['--input-format', 'stream-json', '--output-format', 'stream-json', '--verbose'];

/**
 * The published client, in a sandbox, with the mock as its only API. `installs` is false, or the flags for `install`.
 * `managed` maps names in the managed folder to their contents.
 */
export async function withClient({ installs = true, managed = undefined } = {}) {
  const box = new Sandbox({ name: 'my shop' });
  const api = await new MockApi().start();
  for (const folder of ['~/bin', '~/.tmp']) fs.mkdirSync(box.path(folder), { recursive: true });
  if (installs && !box.has('~/bin/claude-ws')) fs.symlinkSync(BIN, box.path('~/bin/claude-ws'));
  box.env.PATH = `${box.path('~/bin')}:${box.env.PATH}`;
  const env = {
    ...box.env,
    TMPDIR: box.path('~/.tmp'),
    ANTHROPIC_BASE_URL: api.url,
    ANTHROPIC_API_KEY: 'made-up',
    CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: '1',
    DISABLE_AUTOUPDATER: '1',
    DISABLE_TELEMETRY: '1',
    DISABLE_ERROR_REPORTING: '1',
  };
  if (installs) box.run(['install', '--yes', ...(installs === true ? [] : installs)]);
  const prefix = managed ? underManagedFiles(box, managed) : [];
  // So that we find the managed folder where the client does.
  if (managed) delete env.CLAUDE_WS_MANAGED_DIR;

  const launch = (command, stdin = 'ignore', cwd = box.root) => {
    const [program, ...args] = [...prefix, ...command];
    const child = spawn(program, args, { cwd, env, stdio: [stdin, 'pipe', 'pipe'] });
    onTestFinished(() => void child.kill('SIGKILL'));
    let output = '';
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk) => {
        output += chunk;
      });
    }
    const ended = new Promise((done) => child.on('close', (status) => done({ status, output })));
    return { child, ended, output: () => output };
  };
  const start = (args, stdin?, cwd?) => launch([CLAUDE, ...args], stdin, cwd);
  return {
    box,
    api,
    /** May be changed before a run. */
    env,
    start,
    claude: (...args) => start(args).ended,
    /** One headless turn. `asked` names the tools that needed approval; those in `approve` get it. */
    converse: (prompt, { flags = [], approve = [], cwd = box.root } = {}) =>
      answerPrompts(
        start(['-p', ...STREAMS, '--permission-prompt-tool', 'stdio', ...flags], 'pipe', cwd),
        prompt,
        approve,
      ),
    /** An interactive session, which starts with the prompt. */
    terminal: (prompt, ...flags) => openTerminal(box, env, [...prefix, CLAUDE, prompt, ...flags]),
    /** The problems that `doctor` finds, under the same managed files as the client. */
    problems: async () => JSON.parse((await launch([process.execPath, BIN, 'doctor', '--json']).ended).output).problems,
  };
}

/** The client has no way to move its managed folder, so bubblewrap gives it an /etc of its own. */
function underManagedFiles(box, files) {
  for (const [name, content] of Object.entries(files)) box.write(`~/managed/${name}`, content);
  const kept = ['passwd', 'group', 'hosts'].flatMap((name) => ['--ro-bind-try', `/etc/${name}`, `/etc/${name}`]);
  const folder = ['--ro-bind', box.path('~/managed'), '/etc/claude-code'];
  return ['bwrap', '--die-with-parent', '--dev-bind', '/', '/', '--tmpfs', '/etc', ...kept, ...folder];
}

async function answerPrompts({ child, ended }, prompt, approve) {
  const send = (message) => child.stdin.write(`${JSON.stringify(message)}\n`);
  const asked = [];
  let init: object | undefined;
  // On a busy machine the client would start the turn before our server has connected.
  const askForServers = () =>
    send({ type: 'control_request', request_id: 'servers', request: { subtype: 'mcp_status' } });
  askForServers();
  for await (const line of createInterface({ input: child.stdout })) {
    const event = JSON.parse(line);
    if (event.response?.request_id === 'servers') {
      if (event.response.response.mcpServers.some(({ status }) => status === 'pending')) setTimeout(askForServers, 100);
      else send({ type: 'user', message: { role: 'user', content: prompt } });
    }
    if (event.subtype === 'init') init ??= event;
    if (event.type === 'result') child.stdin.end();
    if (event.request?.subtype !== 'can_use_tool') continue;
    const { tool_name, input } = event.request;
    asked.push(tool_name);
    const response = approve.includes(tool_name)
      ? { behavior: 'allow', updatedInput: input }
      : { behavior: 'deny', message: 'Not this time.' };
    send({ type: 'control_response', response: { subtype: 'success', request_id: event.request_id, response } });
  }
  return { ...(await ended), asked, init };
}
