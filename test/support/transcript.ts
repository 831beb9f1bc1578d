import { appendFileSync, existsSync, utimesSync } from 'node:fs';
import { join } from 'node:path';

/** A conversation in Claude Code's record format. Each step is appended to the file at once, a second after the last. */
export class Transcript {
  count = 0;
  path;
  time;

  constructor(
    private box,
    public id = 'one',
    { cwd = box.root, minutesAgo = 60, path = undefined, extra = {} } = {},
  ) {
    this.path = path ?? join(box.workspace(existsSync(cwd) ? cwd : box.root).claude.transcriptFolder, `${id}.jsonl`);
    this.time = box.madeAt - minutesAgo * 60_000;
    this.common = { cwd, sessionId: id, gitBranch: 'main', ...extra };
    box.write(this.path, '');
  }

  raw(text) {
    appendFileSync(this.path, text);
    utimesSync(this.path, new Date(this.time), new Date(this.time));
    return this;
  }

  record(fields) {
    this.time += 1000;
    const ids = { parentUuid: `${this.id}-${this.count}`, uuid: `${this.id}-${++this.count}` };
    return this.raw(`${JSON.stringify({ ...ids, timestamp: new Date(this.time), ...this.common, ...fields })}\n`);
  }

  user(content, fields = {}) {
    return this.record({ type: 'user', message: { role: 'user', content }, ...fields });
  }

  reply(text) {
    return this.record({ type: 'assistant', message: { content: [{ type: 'text', text }] } });
  }

  tool(name, input, result = 'ok', isError = false, fields = {}) {
    const id = `call-${this.count}`;
    this.record({ type: 'assistant', message: { content: [{ type: 'tool_use', id, name, input }] } });
    return this.user([{ type: 'tool_result', tool_use_id: id, content: result, is_error: isError }], fields);
  }

  edit(name) {
    return this.tool('Edit', { file_path: this.box.path(name) });
  }

  bash(command, output = 'ok') {
    return this.tool('Bash', { command }, output, output.startsWith('Exit code'));
  }

  hook(event, fields = {}, env = {}) {
    const input = { session_id: this.id, transcript_path: this.path, cwd: this.common.cwd, ...fields };
    return this.box.run(`hook ${event}`, { input, env }).stdout;
  }
}
