import * as fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { commitEdit } from '../../src/core/history/commit.ts';
import { clearCheckpoint } from '../../src/features/checkpoints/clear-checkpoint.ts';
import { prepareCheckpoint } from '../../src/features/checkpoints/save-checkpoint.ts';
import { fixSafeFindings } from '../../src/features/housekeeping/housekeep.ts';
import { compressMemory } from '../../src/features/memory/compression/compress.ts';
import { expandMemory } from '../../src/features/memory/compression/expand.ts';
import { addMemory, addTopic, correctMemory } from '../../src/features/memory/remember.ts';
import { addContext } from '../../src/features/notes/context.ts';
import { cancelPlan, completePlan } from '../../src/features/plans/archive-plan.ts';
import { checkStep } from '../../src/features/plans/check-step.ts';
import { newPlan } from '../../src/features/plans/new-plan.ts';
import { undoChange } from '../../src/frontends/file-rules.ts';
import { WsError } from '../../src/platform/errors.ts';
import { prepareRecords } from '../../src/protocols/knowledge/remember.ts';
import { Sandbox } from '../support/sandbox.ts';

/** Each gets a name that it shares with other steps, and a source of words that occur nowhere else. */
const COMMANDS = {
  add: (name, word) => addMemory(word(), name),
  correct: (_, word) => correctMemory(word()),
  topic: (name, word) => addTopic({ type: 'project', title: name, text: word() }),
  context: (name, word) => addContext(name, word()),
  compress: () => compressMemory,
  expand: (name) => expandMemory(name),
  housekeep: () => fixSafeFindings(),
  plan: (name, word) => newPlan({ title: name, steps: [word()] }),
  check: (name) => checkStep(name, undefined),
  complete: (name, word) => completePlan(name, { learnings: word(), force: true }),
  cancel: (name, word) => cancelPlan(name, word()),
  save: (name, _, box) => prepareCheckpoint(box.workspace(), { name, leftOff: 'here', force: true }),
  clear: (name) => clearCheckpoint(name),
  record: (_, word, box) => prepareRecords(box.workspace(), [{ kind: 'note', content: word() }]),
};

const wordsIn = (tree) =>
  new Set(
    Object.values(tree).flatMap(
      (hex) =>
        Buffer.from(hex, 'hex')
          .toString()
          .match(/word\d+x/g) ?? [],
    ),
  );
const missingFrom = (tree, words) => {
  const present = wordsIn(tree);
  return [...words].filter((word) => !present.has(word));
};

async function play(steps, lineEnd) {
  const box = new Sandbox({ git: false });
  let count = 0;
  const word = () => `word${count++}x`;
  const section = (name) => [`## ${name}`, ...Array.from({ length: 55 }, () => `- ${word()}`), ''].join(lineEnd);
  const commit = (edit) =>
    commitEdit(box.workspace(), edit).catch((error) =>
      error instanceof WsError && error.code !== 'internal' ? {} : Promise.reject(error),
    );
  box.memory = `# Shop${lineEnd}${['tax', 'cart', 'mail'].map(section).join(lineEnd)}`;
  const original = box.tree();
  /** The model: what each step found, and whether it was ours. */
  const past = [];

  for (const [action, name] of steps) {
    const before = box.tree();
    if (action === 'outside') {
      fs.appendFileSync(box.path('memory:MEMORY.md'), section(name));
      past.push({ before });
    } else if (action !== 'undo') {
      const firstNew = count;
      const { id } = await commit(await COMMANDS[action](name, word, box));
      const added = Array.from({ length: id ? count - firstNew : 0 }, (_, n) => `word${firstNew + n}x`);
      expect(missingFrom(box.tree(), [...wordsIn(before), ...added])).toEqual([]);
      if (id) past.push({ before, added, id });
      else expect(box.tree()).toEqual(before);
    } else if (past.at(-1)?.added) {
      await commit(undoChange());
      expect(box.tree()).toEqual(past.pop().before);
    } else {
      // Over outside edits an undo may refuse, but it takes away nothing except its own words, and can be redone.
      // A change that was refused once is passed over, so the one undone need not be the last.
      const { id, outcome } = await commit(undoChange());
      const own = past.find((step) => id && step.id === outcome.undoes)?.added ?? [];
      expect(own).toEqual(expect.arrayContaining(missingFrom(box.tree(), wordsIn(before))));
      if (id) await commit(undoChange(id));
      expect(box.tree()).toEqual(before);
    }
  }

  for (const { before, added } of past.toReversed()) {
    if (added) await commit(undoChange());
    else box.memory = Buffer.from(before[box.path('memory:MEMORY.md')], 'hex');
  }
  expect(box.tree()).toEqual(original);
  expect(fs.readdirSync(box.root)).toEqual([]);
}

test('random commands, outside edits and undos lose nothing, and undoing all restores every byte', async () => {
  const actions = [...Object.keys(COMMANDS), 'outside', 'outside', 'undo', 'undo', 'compress', 'plan'];
  const step = fc.tuple(fc.constantFrom(...actions), fc.constantFrom('tax', 'cart', 'mail'));
  const property = fc.asyncProperty(
    fc.array(step, { maxLength: 30, size: 'max' }),
    fc.constantFrom('\n', '\r\n'),
    play,
  );
  await fc.assert(property, { seed: 1, numRuns: 30 });
});
