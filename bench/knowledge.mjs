import { randomUUID } from 'node:crypto';
import { cpSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { BUDGETS } from './budgets.mjs';
import { command, median, percentile, report, reportRatio, timeNode } from './measure.mjs';
import { questions, recordsText } from './records.mjs';
import { BIN, makeWorkspace } from './workspace.mjs';

async function connect({ root, env }) {
  const client = new Client({ name: 'bench', version: '1' });
  const options = {
    command: process.execPath,
    args: [BIN, 'mcp'],
    cwd: root,
    env: { ...env, CLAUDE_CODE_SESSION_ID: 'bench' },
  };
  await client.connect(new StdioClientTransport(options));
  const call = async (name, input) => {
    const { isError, structuredContent } = await client.callTool({ name, arguments: input });
    if (isError) throw new Error(`${name} failed: ${JSON.stringify(structuredContent)}`);
    return structuredContent;
  };
  return { call, close: () => client.close() };
}

/** An edit of a file that has warnings. Each run is a new session, so that each is warned. */
export function editing({ root }) {
  const input = { cwd: root, tool_name: 'Edit', tool_input: { file_path: join(root, 'src/part3/file3.ts') } };
  return { input, before: () => Object.assign(input, { session_id: randomUUID() }) };
}

export async function knowledge() {
  const workspace = makeWorkspace();
  workspace.write(join(workspace.root, '.claude/knowledge/records.jsonl'), recordsText(10_000));
  const server = await connect(workspace);
  const times = [];
  for (const topic of questions(320)) {
    const start = performance.now();
    await server.call('recall', { topic });
    times.push(performance.now() - start);
  }
  await server.close();
  report('10,000 records: MCP recall, 95th percentile', percentile(times.slice(20), 0.95), 'ms', 20);
  reportRatio('10,000 records: knowledge recall', command(workspace, `knowledge recall ${questions(1)[0]}`), 8);

  const { input, before: newSession } = editing(workspace);
  reportRatio(
    '10,000 records: hook pre-tool-use, warning',
    command(workspace, 'hook pre-tool-use', { input, before: newSession }),
    BUDGETS.beforeEdit,
  );

  workspace.run(['gate', 'init', 'development', '--yes']);
  reportRatio(
    '  gate on, blocking',
    command(workspace, 'hook pre-tool-use', { input, before: newSession }),
    BUDGETS.beforeEdit,
  );
  workspace.run(['gate', 'init', 'tinymem', '--yes']);
  workspace.write(join(workspace.root, 'tinyTasks.md'), '# Tasks – Export\n\n- [ ] Write CSV\n');
  const gated = await connect(workspace);
  await gated.call('memory_query', { query: 'export' });
  await gated.call('memory_set_mode', { mode: 'GUARDED' });
  await gated.close();
  const newAgent = () => Object.assign(input, { session_id: 'bench', agent_id: String(Math.random()) });
  reportRatio(
    '  gate on, with tasks, passing and warning',
    command(workspace, 'hook pre-tool-use', { input, before: newAgent }),
    BUDGETS.beforeEdit,
  );
}

/** On copies of this project's own source. */
export function codeIndex() {
  const workspace = makeWorkspace();
  for (let copy = 0; copy < 8; copy++) {
    cpSync(fileURLToPath(new URL('../src', import.meta.url)), join(workspace.root, `src/copy${copy}`), {
      recursive: true,
    });
  }
  const files = readdirSync(join(workspace.root, 'src'), { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  const megabytes =
    files.reduce((sum, { parentPath, name }) => sum + statSync(join(parentPath, name)).size, 0) / 2 ** 20;
  const index = () => timeNode(workspace, [BIN, 'code', 'index']);
  const runs = Array.from({ length: 3 }, () => {
    workspace.dropCache();
    return [index(), index()];
  });
  report(
    'code index: time for 1 MB',
    median(runs.map(([first]) => first)) / 1000 / megabytes,
    's',
    1,
    `${megabytes.toFixed(1)} MB in ${files.length} files`,
  );
  report(
    'code index: unchanged re-run over the first',
    median(runs.map(([first, second]) => second / first)),
    'times',
    0.1,
  );
}
