import { DAY_MS } from '../../platform/text/dates.ts';
import type { DemoFiles } from './demo-files.ts';

const DAYS_OLD = 3;

export function demoTranscripts(root: string, now: Date): DemoFiles {
  const place = { cwd: root, gitBranch: 'main', timestamp: new Date(now.getTime() - DAYS_OLD * DAY_MS).toISOString() };
  const say = (type: string, content: unknown): string => JSON.stringify({ type, message: { content }, ...place });
  const lines = [
    say('user', 'Replace the basic-auth prompt with a login form'),
    say('assistant', [{ type: 'tool_use', id: '1', name: 'Write', input: { file_path: `${root}/src/login.ts` } }]),
    say('user', [{ type: 'tool_result', tool_use_id: '1', content: 'Written' }]),
    say('assistant', [{ type: 'tool_use', id: '2', name: 'Bash', input: { command: 'pnpm test login' } }]),
    say('user', [{ type: 'tool_result', tool_use_id: '2', is_error: true, content: 'Exit code 1\n1 test failed' }]),
    say('user', 'Always run the tests before you say that a step is done.'),
    say('user', 'Never log an email address.'),
    say('assistant', 'I chose signed cookies, because tokens would need JavaScript.\nNext: limit failed attempts'),
  ];
  return { '5e551011-demo.jsonl': { text: `${lines.join('\n')}\n`, daysOld: DAYS_OLD } };
}
