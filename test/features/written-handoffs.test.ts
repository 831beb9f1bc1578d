import { expect, test } from 'vitest';
import { findWrittenDate } from '../../src/platform/text/written-dates.ts';
import { commitOn } from '../support/history.ts';
import { Sandbox } from '../support/sandbox.ts';

const lastSession = async (files) => (await commitOn(new Sandbox(), '2024-05-20', files).status()).lastSession;
const NEXT = '\n## Next Steps\n- Send the reminder\n';

test.each([
  ['HANDOFF.md', `# Session Handoff — Late invoices\n${NEXT}`],
  [
    'docs/handoff.md',
    `# Shop Handoff (2024-05-20 18:00 CET)\n\nThis file is for the next session.\n\nLate invoices\n${NEXT}`,
  ],
  [
    'HANDOFF.md',
    '# Handoff\n\n## Current Task\nLate invoices\n\n## What Comes Next\n\nIn order:\n\n### Now\n1. [x] List them\n2. [ ] **Send the reminder**\n   - by mail\n',
  ],
  [
    '.claude/HANDOFF.md',
    '# 引き継ぎメモ\n\n## 現在の作業\nLate invoices\n\n## 次のステップ\n- ~~List them~~\n- Send the reminder\n',
  ],
  [
    'thoughts/shared/handoffs/general/2024-05-20_09-15-00_late.md',
    `---\ntopic: Late invoices\n---\n# Handoff: x\n${NEXT}`,
  ],
  [
    '.planning/phases/03-mail/.continue-here.md',
    '<current_state>\nLate invoices\n</current_state>\n\n<next_action>\nSend the reminder\n</next_action>\n',
  ],
  [
    'memory-bank/activeContext.md',
    `\`\`\`markdown\n# Active Context\n\n## Current Work Focus\n* Late invoices\n${NEXT}\`\`\`\n`,
  ],
  [
    'HANDOFF.md',
    `# Handoff\n\n## 2024-05-20\n### Task\nLate invoices\n#${NEXT.trim()}\n\n## 2024-05-01\n### Task\nLogin\n### Next Steps\n- Style it\n`,
  ],
  [
    'HANDOFF.md',
    `# Handoff\n\n> Rewritten after every session.\n\n## Last session: 2024-05-20 (Late invoices)\n\n### What needs to happen next:\n- Send the reminder\n`,
  ],
  ['HANDOFF.md', `# HANDOFF.md\n\n**Skrevet:** 2024-05-20\n\n## What was done\n- Late invoices\n${NEXT}`],
  [
    'memory-bank/activeContext.md',
    '# Активный контекст\n\n## Текущий фокус\nLate invoices\n\n## Следующие задачи\n- Send the reminder\n',
  ],
])('reads the task, the next step and the date in %s', async (name, text) => {
  const { task, nextSteps, at } = await lastSession({ [name]: text });
  expect({ task, nextSteps }).toEqual({ task: 'Late invoices', nextSteps: ['Send the reminder'] });
  expect(Math.abs(Date.parse(at) - Date.parse('2024-05-20T12:00Z'))).toBeLessThan(36 * 3600e3);
});

test('a form that nobody filled in is no handoff', async () => {
  const form =
    '# Handoff: [task name]\n\n- **Branch:** main\n\n## Done\n- (fill in)\n\n## Next Steps\n1. [First step]\n';
  expect(await lastSession({ 'HANDOFF.md': form, 'HANDOFF_TEMPLATE.md': `# Late invoices\n${NEXT}` })).toBeNull();
});

test('a labelled date beats the commit, a date in the text does not, and an uncommitted change is new', async () => {
  const box = new Sandbox();
  commitOn(box, '2024-03-01', { 'HANDOFF.md': '# Handoff: Tax\n\nThe rate changed on 2024-09-01.\n' });
  commitOn(box, '2024-05-20', { 'docs/HANDOFF.md': '# Handoff: Login\n\n_Last updated: February 7, 2024_\n' });
  expect((await box.status()).lastSession).toMatchObject({ task: 'Tax', at: '2024-03-01T12:00:00.000Z' });
  box.write('HANDOFF.md', '# Handoff: Tax, continued\n');
  expect(Date.now() - Date.parse((await box.status()).lastSession.at)).toBeLessThan(3600e3);
});

test.each([
  ['2024-05-20T16:15:17+0900', '2024-05-20T07:15:17Z'],
  ['2024-05-20_14-30_refunds.md', '2024-05-20T14:30'],
  ['2024年5月2日', '2024-05-02T00:00'],
  ['2024. 5. 2.', '2024-05-02T00:00'],
  ['May 2nd, 2024 at 3:05 PM', '2024-05-02T15:05'],
  ['2 May 2024 10:00 UTC', '2024-05-02T10:00Z'],
  ['Thu May  2 10:00:00 PDT 2024', '2024-05-02T10:00'],
  ['03/04/2024', undefined],
  ['2024-13-40', undefined],
])('reads the date %s', (text, expected) => {
  expect(findWrittenDate(text)).toBe(expected && Date.parse(expected));
});
