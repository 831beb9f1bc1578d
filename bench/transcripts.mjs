import { appendFileSync, writeFileSync } from 'node:fs';

const ENGLISH = {
  prompt: 'Add a date filter to export number',
  reply: 'The filter works. Next: document the endpoint.',
  file: 'export const formats = ["json", "csv"];\n',
};
/** A script without spaces. Its line of a file has as many bytes as the English one. */
export const JAPANESE = {
  prompt: 'エクスポートに日付フィルターを追加して。番号は',
  reply: 'フィルターは動きます。次はエンドポイントの文書を書きます。',
  file: '// 出力の形式を一覧にする。\n',
};

/** Turns of about 20 KB: a prompt, a read, an edit, a command and a reply. */
export function transcriptText(cwd, sessionId, turns, { prompt, reply, file } = ENGLISH) {
  let count = 0;
  const record = (type, content, extra) => {
    const ids = { parentUuid: `u${count}`, isSidechain: false, type };
    const place = { uuid: `u${++count}`, timestamp: new Date().toISOString(), cwd, sessionId, gitBranch: 'main' };
    return `${JSON.stringify({ ...ids, message: { role: type, content }, ...extra, ...place })}\n`;
  };
  const call = (name, input, result) => {
    const id = `tool${count}`;
    const use = record('assistant', [{ type: 'tool_use', id, name, input }]);
    return use + record('user', [{ type: 'tool_result', tool_use_id: id, content: result }], { toolUseResult: {} });
  };
  const turn = (_, n) =>
    record('user', `${prompt} ${n}`, { origin: { kind: 'human' } }) +
    call('Read', { file_path: `${cwd}/src/export.ts` }, file.repeat(400)) +
    call('Edit', { file_path: `${cwd}/src/export.ts`, old_string: 'a', new_string: 'b' }, 'Updated.') +
    call('Bash', { command: 'npm test' }, '12 passed') +
    record('assistant', [{ type: 'text', text: reply }]);
  return Array.from({ length: turns }, turn).join('');
}

export function writeTranscript(path, cwd, sessionId, megabytes, language) {
  const megabyte = transcriptText(cwd, sessionId, 51, language);
  writeFileSync(path, '');
  for (let written = 0; written < megabytes; written++) appendFileSync(path, megabyte);
}
