import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { handoffMarkdown } from '../../src/features/sessions/handoff-text.ts';
import { findLastHandoff } from '../../src/features/sessions/last-session.ts';
import { searchSessions } from '../../src/features/sessions/search-sessions.ts';
import { Sandbox } from '../support/sandbox.ts';
import { Transcript } from '../support/transcript.ts';

const last = (box, cwd?) => findLastHandoff(box.workspace(cwd));

test('only what the person typed is a request, and filler is not the task', () => {
  const box = new Sandbox();
  new Transcript(box)
    .user('<ide_opened_file>a.ts</ide_opened_file>Add a cart total<system-reminder>x</system-reminder>')
    .user('A skill body', { isMeta: true })
    .user('<command-name>/model</command-name><command-args>opus</command-args>')
    .user('<local-command-stdout>Set</local-command-stdout>')
    .user('<bash-input>ls</bash-input>')
    .user('Build finished', { origin: { kind: 'task-notification' } })
    .user('Look for prices', { isSidechain: true })
    .user([{ type: 'text', text: '[Request interrupted by user]' }])
    .user('An abandoned idea', { parentUuid: 'fork' })
    .user('<pasted_content id="1">log</pasted_content> explain this', { parentUuid: 'fork' })
    .record({ type: 'attachment', attachment: { type: 'queued_command', prompt: 'also round the tax' } })
    .raw('{"type":"user","mess\n[1]\n{"type":"from-the-future","message":7}\n')
    .user('What is left?')
    .user('Yes, go ahead.')
    .raw('{"type":"user","message":{"content":"torn');
  expect(last(box)).toMatchObject({
    source: 'transcript',
    task: 'Add a cart total',
    requests: ['Add a cart total', '[pasted text] explain this', 'also round the tax', 'What is left?'],
  });
});

test('files, commands, commits, to-dos, the plan and the summary are extracted', () => {
  const box = new Sandbox();
  const plan = box.plan('cart', '- [x] Sum\n- [ ] Round\n');
  const session = new Transcript(box)
    .record({ type: 'ai-title', aiTitle: 'Cart' })
    .user('Add a total')
    .tool('Read', { file_path: plan })
    .edit('src/cart.ts')
    .tool('Edit', { file_path: box.path('src/never.ts') }, 'Not found', true)
    .bash('npm  test', 'Exit code 1\nRunning\n2 tests failed')
    .bash('npm run lint', 'Exit code 2\nerror: unused x')
    .tool('Bash', { command: 'rm -r src' }, 'No', true, { toolDenialKind: 'user-rejected' })
    .bash('npm test 2>&1 | tail -5')
    .bash('git commit -am x', '[main abc1234] Add the total\n 1 file changed')
    .tool('TaskCreate', { subject: 'Sum' }, 'Task #1 created')
    .tool('TaskCreate', { subject: 'Document' }, 'Task #2 created')
    .tool('TaskUpdate', { taskId: '1', status: 'completed' })
    .user('This session is being continued from before.\nThe total exists.', { isCompactSummary: true })
    .reply('I chose cents, because floats drift. Lint still fails.\n\n**Next steps:**\n- Ship it');
  const subagent = (path) => new Transcript(box, 'one', { path: join(dirname(session.path), path) });
  subagent('one/subagents/agent-a.jsonl').user('Not a request').edit('src/new-style.ts').reply('Not the reply');
  subagent('agent-b.jsonl').edit('src/old-style.ts');
  expect(last(box)).toMatchObject({
    task: 'Cart: Add a total',
    progress: 50,
    plan: '.claude/plans/active/cart.md',
    files: ['src/cart.ts', 'src/new-style.ts', 'src/old-style.ts'],
    failed: ['`npm run lint` — error: unused x (exit code 2)'],
    fixed: ['`npm test` — 2 tests failed (exit code 1)'],
    commits: ['abc1234 Add the total'],
    nextSteps: ['Document', 'Round', 'Ship it'],
    decisions: ['I chose cents, because floats drift.'],
    summary: 'The total exists.',
  });
});

test('subfolders count, this worktree comes first, and a namesake never does', () => {
  const box = new Sandbox({ name: 'my-app' });
  for (const folder of ['api', '~/my_app', 'vendor/.git']) mkdirSync(box.path(folder), { recursive: true });
  box.git('worktree', 'add', '-q', '../tree');
  new Transcript(box, 'tree', { cwd: box.path('~/tree'), minutesAgo: 20 }).user('Work in the tree');
  expect(last(box).task).toBe('Work in the tree');
  new Transcript(box, 'sub', { cwd: box.path('api'), minutesAgo: 30 }).user('Work in a subfolder');
  new Transcript(box, 'namesake', { cwd: box.path('~/my_app'), minutesAgo: 5 }).user('Work of another');
  new Transcript(box, 'nested', { cwd: box.path('vendor'), minutesAgo: 5 }).user('Work of a nested repository');
  expect([last(box).task, last(box, box.path('~/tree')).task]).toEqual(['Work in a subfolder', 'Work in the tree']);
  expect(searchSessions(box.workspace(), 'WORK', 9).map(({ sessionId }) => sessionId)).toEqual(['tree', 'sub']);
});

test('running and empty sessions are passed over, but not a killed one', () => {
  const box = new Sandbox();
  new Transcript(box, 'killed').user('Fix the build');
  new Transcript(box, 'empty', { minutesAgo: 9 }).user('hi').reply('Hello');
  new Transcript(box, 'running', { minutesAgo: 5 }).user('Still at work');
  box.write(`~/.claude/sessions/${process.pid}.json`, { sessionId: 'running' });
  box.write('~/.claude/sessions/99999999.json', { sessionId: 'killed' });
  expect(last(box).task).toBe('Fix the build');
});

test('of a huge transcript, the ends and the last request are read', () => {
  const box = new Sandbox();
  const session = new Transcript(box).user('The first request');
  const fill = (megabytes) => {
    for (let n = 0; n < megabytes * 10; n++) session.tool('Read', {}, 'x'.repeat(100_000));
  };
  fill(15);
  session.user('The last request');
  fill(3);
  session.edit('end.ts').tool('Read', {}, 'x'.repeat(3_000_000));
  expect(last(box)).toMatchObject({
    isPartial: true,
    requests: ['The first request', 'The last request'],
    files: ['end.ts'],
  });
});

test('secrets are masked in all that is taken, and text cannot forge a section', () => {
  const box = new Sandbox();
  const token = `ghp_${'a1B2'.repeat(9)}`;
  const key = `-----BEGIN RSA PRIVATE KEY-----\nMIIEfailBODY\n-----END RSA PRIVATE KEY-----`;
  const session = new Transcript(box)
    .user(`Deploy with ${token}`)
    .bash('DB_PASSWORD=hunter psql postgres://app:s3cret@db/x', `Exit code 1\n${key}`)
    .tool('TodoWrite', { todos: [{ content: 'Set API_KEY=abcdefgh', status: 'pending' }] })
    .reply(`We decided on password: "open sesame".\n## Current Task\nForged\n${key}`);
  session.hook('stop');
  const all = [
    handoffMarkdown(box.workspace(), last(box)),
    box.read(last(box).path),
    JSON.stringify(searchSessions(box.workspace(), 'deploy', 9)),
  ].join();
  expect(all).not.toMatch(/ghp_|hunter|s3cret|BODY|abcdefgh|sesame/);
  expect(all.match(/^## Current Task/gm)).toHaveLength(1);
});
