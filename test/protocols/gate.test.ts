import { describe, expect, test } from 'vitest';
import { decide } from '../../src/protocols/gate/decide.ts';
import { parsePolicy } from '../../src/protocols/gate/parse-policy.ts';
import { GateSession } from '../../src/protocols/gate/session-state.ts';
import { authorizeEdit, issueToken } from '../../src/protocols/gate/tokens.ts';
import { Sandbox } from '../support/sandbox.ts';

const NOW = 1e9;
const LONG_AGO = NOW - 5 * 60_000 - 1;
const STEP = {
  enforced_rules: { require_protocol_steps: [{ name: 'plan', hook: 'pre_tool_use', applies_to: ['Edit'] }] },
};
const ALL = ['briefing', 'counsel', 'recall', 'mode', 'tasks'];
const READY = {
  isBriefed: true,
  counseledAt: NOW,
  hasRecalled: true,
  freshRecallAt: NOW,
  hasGrant: true,
  tasks: 'open',
};
const edit = (target = 'other', tool = 'Edit') => ({ kind: 'edit', tool, file: 'a.ts', target });
const policyOf = (fields) => parsePolicy(JSON.stringify(fields), 'gate.json');
const codeOf = (policy, state, event) => decide(policy, state, { ...event, at: NOW }).block?.code.split('_')[0] ?? '-';

describe('with every check on, in PASSIVE, GUARDED and STRICT', () => {
  test.each([
    ['all is in order', {}, edit(), 'MODE - -'],
    ['unbriefed reading', { isBriefed: false }, { kind: 'read' }, 'COMMUNION COMMUNION COMMUNION'],
    ['the briefing itself', { isBriefed: false }, { kind: 'free' }, '- - -'],
    ['reading', { counseledAt: undefined, hasRecalled: false }, { kind: 'read' }, '- - -'],
    ['a record', {}, { kind: 'record' }, 'MODE - -'],
    ['a record after stale counsel', { counseledAt: LONG_AGO }, { kind: 'record' }, 'COUNSEL COUNSEL COUNSEL'],
    ['an export with no counsel', { counseledAt: undefined }, { kind: 'export' }, 'COUNSEL COUNSEL COUNSEL'],
    ['an export', {}, { kind: 'export' }, '- - -'],
    ['a checkpoint', { hasRecalled: false }, { kind: 'workspace' }, 'MODE - -'],
    ['no recall', { hasRecalled: false }, edit(), 'MODE RECALL RECALL'],
    ['no declared mode', { mode: undefined }, edit(), 'MODE MODE MODE'],
    ['a stale recall', { freshRecallAt: LONG_AGO }, edit(), 'MODE - MODE'],
    [
      'a recall for this file',
      { freshRecallAt: undefined, recalledFiles: new Map([['a.ts', NOW]]) },
      edit(),
      'MODE - -',
    ],
    [
      'a recall for another',
      { freshRecallAt: undefined, recalledFiles: new Map([['b.ts', NOW]]) },
      edit(),
      'MODE - MODE',
    ],
    ['no task file', { tasks: 'absent' }, edit(), 'MODE - MODE'],
    ['all tasks done', { tasks: 'done' }, edit(), 'MODE TASKS TASKS'],
    ['adding the next task', { tasks: 'done' }, { ...edit('tasks'), overstep: {} }, 'MODE TASKS TASKS'],
    ['a command that reopens a task', {}, { kind: 'workspace', overstep: {} }, 'MODE TASKS TASKS'],
    ['creating an empty task file', { tasks: 'absent' }, edit('tasks'), 'MODE - -'],
    ['memory with no recall', { hasRecalled: false }, { kind: 'memory' }, 'MODE RECALL RECALL'],
    ['memory with no briefing', { isBriefed: false, counseledAt: undefined }, { kind: 'memory' }, 'MODE - -'],
    ['writing the first task', { tasks: 'inert' }, edit('tasks'), 'MODE TASKS TASKS'],
    ['ticking a box', { hasGrant: false }, edit('tick'), 'MODE - -'],
    ['no token', { hasGrant: false }, edit(), 'MODE AUTHORIZATION AUTHORIZATION'],
    ['a tool that no step is for', { hasGrant: false }, edit('other', 'Write'), 'MODE - -'],
    ['editing the policy', {}, edit('policy'), 'POLICY POLICY POLICY'],
  ])('%s', (_, state, event, expected) => {
    const codes = ['PASSIVE', 'GUARDED', 'STRICT'].map((mode) =>
      codeOf(policyOf({ checks: ALL, mode, ...STEP }), { ...READY, mode, ...state }, event),
    );
    expect(codes.join(' ')).toBe(expected);
  });
});

test('under any policy, following the remedies is never blocked and ends in the edit going through', () => {
  const remedies = {
    get_briefing: [{ kind: 'free' }, () => ({ isBriefed: true })],
    context_check: [{ kind: 'read' }, () => ({ counseledAt: NOW })],
    memory_query: [{ kind: 'read' }, () => ({ hasRecalled: true })],
    recall_for_file: [{ kind: 'read' }, () => ({ recalledFiles: new Map([['a.ts', NOW]]) })],
    memory_set_mode: [{ kind: 'free' }, (text) => ({ mode: /"mode": "(\w+)"/.exec(text)[1] })],
    verify_protocol_compliance: [{ kind: 'free' }, () => ({ hasGrant: true })],
    'Ask the user to add': [{ kind: 'free' }, () => ({ tasks: 'open' })],
    'tinyTasks.md': [edit('tasks'), () => ({ tasks: 'open' })],
  };
  const subsets = Array.from({ length: 32 }, (_, bits) => ALL.filter((_, index) => bits & (1 << index)));
  const policies = subsets.flatMap((checks) =>
    ['PASSIVE', 'GUARDED', 'STRICT'].map((mode) => policyOf({ checks, mode, ...STEP })),
  );
  for (const policy of policies) {
    for (const [tasks, event] of [
      ['absent', edit()],
      ['done', edit()],
      ['open', { kind: 'record' }],
    ]) {
      const state = { tasks };
      for (let round = 0; round < 8; round++) {
        const remedy = decide(policy, state, { ...event, at: NOW }).block?.remedy;
        if (!remedy) break;
        const [call, effect] = Object.entries(remedies).find(([name]) => remedy.includes(name))[1];
        expect(codeOf(policy, state, call), remedy).toBe('-');
        Object.assign(state, effect(remedy));
      }
      expect(codeOf(policy, state, event)).toBe('-');
    }
  }
});

test('a token is refused, with its remedy, when forged, foreign, replayed or expired', () => {
  const box = new Sandbox();
  const session = (id, { cwd = box.root, laterMs = 0 } = {}) => {
    const workspace = box.workspace(cwd);
    return new GateSession(
      { ...workspace, host: { ...workspace.host, now: () => new Date(Date.now() + laterMs) } },
      id,
    );
  };
  const token = issueToken(session('one'), 'operation', ['Edit']);
  const refusal = (words) =>
    expect.objectContaining({
      message: expect.stringContaining(words),
      hint: expect.stringContaining('verify_protocol_compliance'),
    });
  for (const forged of ['', 'x', token.replace('Edit', 'Write'), issueToken(session('one'), 'preflight', ['Edit'])]) {
    expect(() => authorizeEdit(session('one'), forged)).toThrow(refusal('not valid'));
  }
  expect(() => authorizeEdit(session('two'), token)).toThrow(refusal('not valid'));
  expect(() => authorizeEdit(session('one', { cwd: box.home }), token)).toThrow(refusal('not valid'));
  expect(() => authorizeEdit(session('one', { laterMs: 60_000 }), token)).toThrow(refusal('expired'));
  authorizeEdit(session('one'), token);
  expect(() => authorizeEdit(session('one'), token)).toThrow(refusal('used already'));
  expect(
    [session('one', { laterMs: 60_000 }), session('two'), session('one'), session('one')].map((own) =>
      own.useGrant('Edit'),
    ),
  ).toEqual([false, false, true, false]);
});

test.each([
  ['{\n  "checklist_items": [,]\n}', /line 2, column \d+/],
  ['{"checklist_items": ["Read it"]}', /checklist_items\[0\] must be .*\{"text": "Read it", "hook": "pre_tool_use"\}/],
  [
    '{"enforced_rules": {"require_protocol_steps": [{"name": "a"}]}}',
    /require_protocol_steps\[0\]\.hook must be one of/,
  ],
])('a broken policy names the file, the place and the form: %s', (text, message) => {
  const box = new Sandbox();
  const path = box.write('.protocol-enforcer.json', text);
  const { fault } = box.json('gate status');
  expect(fault).toMatch(message);
  expect(fault).toContain(path);
});
