import * as fs from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { commitEdit } from '../../src/core/history/commit.ts';
import { readHistory } from '../../src/core/history/history.ts';
import { clearAllCheckpoints, clearCheckpoint } from '../../src/features/checkpoints/clear-checkpoint.ts';
import { prepareCheckpoint } from '../../src/features/checkpoints/save-checkpoint.ts';
import { fixFindings, fixSafeFindings } from '../../src/features/housekeeping/housekeep.ts';
import { compressMemory } from '../../src/features/memory/compression/compress.ts';
import { expandMemory } from '../../src/features/memory/compression/expand.ts';
import { forgetMemory } from '../../src/features/memory/forget.ts';
import { addMemory, addTopic } from '../../src/features/memory/remember.ts';
import { restoreDeletedFiles } from '../../src/features/memory/versions/restore.ts';
import { relinkMemory } from '../../src/features/moved-memory/relink.ts';
import { addResearch } from '../../src/features/notes/research.ts';
import { cancelPlan, completePlan } from '../../src/features/plans/archive-plan.ts';
import { checkStep } from '../../src/features/plans/check-step.ts';
import { newPlan } from '../../src/features/plans/new-plan.ts';
import { keepHandoff } from '../../src/features/sessions/keep-handoff.ts';
import { prepareHandoff } from '../../src/features/sessions/save-handoff.ts';
import { undoChange } from '../../src/frontends/file-rules.ts';
import { tidyUp } from '../../src/frontends/hooks/tidy-up.ts';
import { watchMemory } from '../../src/frontends/hooks/watch-memory.ts';
import { projectFolderName } from '../../src/platform/claude/project-name.ts';
import { transcriptAt } from '../../src/platform/claude/transcripts/transcript-files.ts';
import { WsError } from '../../src/platform/errors.ts';
import { Sandbox } from '../support/sandbox.ts';
import { Transcript } from '../support/transcript.ts';

const filesBelow = (folder) =>
  (fs.existsSync(folder) ? fs.readdirSync(folder, { recursive: true, withFileTypes: true }) : [])
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));

/** A project in use. Each line of notes ends in a word of its own, by which it is followed from file to file. */
class Project {
  box = new Sandbox();
  count = 0;
  sessions = 0;
  /** The lines that each of our changes brought in, which are all that undoing it may take away. */
  addedBy = new Map();
  memoryFolder = this.box.path('memory:');
  oldMemory = this.box.path(`~/.claude/projects/${projectFolderName(this.box.path('~/store'))}/memory`);
  copies = join(this.box.workspace().stateFolder, 'copies');

  constructor(private lineEnd) {
    for (const folder of ['plans/active', 'sessions']) this.box.write(`.claude/${folder}/.gitkeep`, '');
    this.box.write('.gitignore', '.claude/sessions/*.md\n');
    this.box.commitAll();
    this.box.git('branch', 'side');
    this.append('memory:MEMORY.md', `# Shop\n\n## Current State\n${this.list(2)}\n## tax\n${this.list(120)}`);
  }

  line = () => `Fact word${this.count++}x`;
  list = (length) => Array.from({ length }, () => `- ${this.line()}\n`).join('');

  append(name, text) {
    this.box.write(name, (this.box.has(name) ? this.box.read(name) : '') + text.replaceAll('\n', this.lineEnd));
  }

  /** A summary or pointer may quote a word, so only a line that ends in it counts. */
  linesIn(folders) {
    const text = folders.flatMap(filesBelow).map((path) => fs.readFileSync(path, 'utf8'));
    return new Set(text.join('\n').match(/(?<=^[^—\n]*)Fact word\d+x(?=( \[research: .*)?\r?$)/gm));
  }

  /** Without the journal and the versions of memory, which expire, and handoffs, which only quote. */
  lines() {
    const folders = ['plans', 'research', 'context'].map((name) => this.box.path(`.claude/${name}`));
    return this.linesIn([...folders, this.memoryFolder, this.oldMemory, this.copies]);
  }

  plans() {
    return filesBelow(this.box.path('.claude/plans/active')).filter((path) => path.endsWith('.md'));
  }

  async commit(edit) {
    try {
      return await commitEdit(this.box.workspace(), await edit);
    } catch (error) {
      if (error instanceof WsError && error.code !== 'internal') return { error };
      throw error;
    }
  }

  /** Runs one of our steps, which returns the lines that it was asked to remove. */
  async check(step) {
    const before = this.lines();
    const asked = (await step()) ?? [];
    const after = this.lines();
    expect([...before].filter((line) => !after.has(line) && !asked.includes(line))).toEqual([]);
    const [latest] = readHistory(this.box.workspace());
    if (latest && !this.addedBy.has(latest.id))
      this.addedBy.set(
        latest.id,
        [...after].filter((line) => !before.has(line)),
      );
  }

  async undo(id?) {
    const { outcome, error } = await this.commit(undoChange(id));
    return error ? [] : (this.addedBy.get(outcome.undoes) ?? []);
  }
}

const COMMANDS = {
  add: (p, name) => addMemory(p.line(), name),
  topic: (p, name) => addTopic({ type: 'project', title: name, description: name, text: p.list(3) }),
  compress: () => compressMemory,
  expand: (_, name) => expandMemory(name),
  housekeep: () => fixSafeFindings(),
  plan: (p, name) => newPlan({ title: name, steps: [p.line()] }),
  check: (_, name) => checkStep(name, undefined),
  research: (p, name) => addResearch({ topic: 'options', plan: name, text: p.line() }),
  complete: (p, name) => completePlan(name, { learnings: p.line(), force: true }),
  cancel: (_, name) => cancelPlan(name, 'Too dear'),
  checkpoint: (p, name) => prepareCheckpoint(p.box.workspace(), { name, leftOff: 'here', force: true }),
  clear: (_, name) => clearCheckpoint(name),
  clearAll: () => clearAllCheckpoints,
  handoff: (p, name) => prepareHandoff(p.box.workspace(), { task: name }),
  relink: (p, name) => {
    p.append(
      `${p.oldMemory}/MEMORY.md`,
      `# Store\n${p.list(1)}\n## ${name}\n- [Old](${name}.md)\n### Old\n${p.list(3)}`,
    );
    p.append(`${p.oldMemory}/${name}.md`, p.list(2));
    return relinkMemory(p.box.path('~/store'));
  },
};

const pick = (items, number) => [...items][number % [...items].length];
const stop = async (p) => {
  const id = `s${++p.sessions}`;
  const { path } = new Transcript(p.box, id, { minutesAgo: -p.sessions }).user('Fix the cart total').edit('a.ts');
  await watchMemory(p.box.workspace());
  await keepHandoff(p.box.workspace(), transcriptAt(path));
};

const OUR_STEPS = {
  stop,
  tidy: async (p) => {
    const mustStay = p.plans().filter((path) => /Unboxed|<{7}/.test(p.box.read(path)));
    await tidyUp(p.box.workspace());
    expect(p.plans()).toEqual(expect.arrayContaining(mustStay));
  },
  forget: async (p, _, number) => {
    const line = pick(p.lines(), number) ?? 'nothing';
    await p.commit(forgetMemory(line));
    return [line];
  },
  undo: (p) => p.undo(),
  undoById: (p, _, number) => p.undo(pick(p.addedBy.keys(), number)),
  undoOverHooks: async (p, name) => {
    const line = p.line();
    await p.check(async () => void (await p.commit(addMemory(line, name))));
    await p.check(() => OUR_STEPS.tidy(p));
    await stop(p);
    expect((await p.commit(undoChange())).error).toBeUndefined();
    expect(p.lines().has(line)).toBe(false);
  },
};

const OUTSIDE_STEPS = {
  section: (p, name) => p.append('memory:MEMORY.md', `\n## ${name}\n${p.list(70)}`),
  prose: (p) => p.append('memory:MEMORY.md', `${p.line()}\n${p.line()}\n`),
  noteAtBullet: (p) => {
    if (!p.box.has('memory:MEMORY.md')) return;
    p.box.memory = p.box.memory.replace(/^- \*\*.*\r?\n/m, `$&  - ${p.line()}${p.lineEnd}`);
  },
  unboxedStep: (p, _, number) => {
    const path = pick(p.plans(), number);
    if (path) p.box.write(path, p.box.read(path).replace('## Steps\n', `$&- Unboxed ${p.line()}\n`));
  },
  conflict: (p, _, number) => {
    const path = pick(p.plans(), number);
    if (path) p.append(path, `<<<<<<< HEAD\n${p.list(1)}=======\n>>>>>>> side\n`);
  },
  editContext: (p, _, number) => {
    const path = pick(filesBelow(p.box.path('.claude/context')), number);
    if (path) p.append(path, p.list(1));
  },
  loseCheckpoint: (p, name) => fs.rmSync(p.box.path(`memory:checkpoint-${name}.md`), { force: true }),
  loseMemoryFile: async (p, _, number) => {
    await watchMemory(p.box.workspace());
    const path = pick(filesBelow(p.memoryFolder), number);
    if (!path) return;
    const bytes = fs.readFileSync(path);
    fs.rmSync(path);
    await watchMemory(p.box.workspace());
    await p.check(async () => void (await p.commit(restoreDeletedFiles)));
    expect(fs.readFileSync(path)).toEqual(bytes);
  },
  clean: (p) => p.box.git('clean', '-fdx'),
  cleanAndRestore: async (p) => {
    const inMemory = p.linesIn([p.memoryFolder]);
    await p.check(async () => void (await p.commit(compressMemory)));
    p.box.git('clean', '-fdx');
    await p.check(async () => void (await p.commit(fixFindings(['context-lost']))));
    const readable = p.linesIn([p.memoryFolder, p.box.path('.claude/context')]);
    expect([...inMemory].filter((line) => !readable.has(line))).toEqual([]);
  },
  switchBranch: (p) => {
    p.box.git('add', '-A');
    p.box.git('commit', '-qm', 'Work', '--allow-empty');
    p.box.git('checkout', '-q', p.box.git('branch', '--show-current').trim() === 'main' ? 'side' : 'main');
  },
};

async function play(steps, lineEnd) {
  const project = new Project(lineEnd);
  for (const [action, name, number] of steps) {
    if (action in OUTSIDE_STEPS) await OUTSIDE_STEPS[action](project, name, number);
    else if (action in OUR_STEPS) await project.check(() => OUR_STEPS[action](project, name, number));
    else {
      const edit = COMMANDS[action](project, name);
      await project.check(async () => void (await project.commit(edit)));
    }
  }
}

// For a longer search: RANDOM_SEED=2 RANDOM_RUNS=500 npm test -- test/features/random-sessions.test.ts
const [seed, numRuns] = [Number(process.env.RANDOM_SEED ?? 1), Number(process.env.RANDOM_RUNS ?? 15)];

test('random commands, hooks, outside edits and git commands lose no line', { timeout: numRuns * 20_000 }, async () => {
  const often = ['section', 'compress', 'tidy', 'plan', 'check', 'checkpoint', 'undo', 'undoById'];
  const actions = [...Object.keys({ ...COMMANDS, ...OUR_STEPS, ...OUTSIDE_STEPS }), ...often];
  const step = fc.tuple(fc.constantFrom(...actions), fc.constantFrom('tax', 'cart'), fc.nat(1000));
  const steps = fc.array(step, { maxLength: 50, size: 'max' });
  await fc.assert(fc.asyncProperty(steps, fc.constantFrom('\n', '\r\n'), play), { seed, numRuns });
});
