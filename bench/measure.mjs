import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { BIN } from './workspace.mjs';

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 31);

export const percentile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share)];
export const median = (values) => percentile(values, 0.5);
export const sleep = (ms) => new Promise((done) => setTimeout(done, ms));

function spawnNode({ root, env }, args, input) {
  const result = spawnSync(process.execPath, args, { cwd: root, env, input: input && JSON.stringify(input) });
  if (result.status !== 0 || /"systemMessage":"claude-ws hook/.test(result.stdout)) {
    throw new Error(`${args.join(' ')} failed: ${result.stdout}${result.stderr}`);
  }
  return result;
}

/** The wall time of one Node process, in milliseconds. */
export function timeNode(workspace, args, input) {
  const start = performance.now();
  spawnNode(workspace, args, input);
  return performance.now() - start;
}

/** A command of ours to measure. A hook starts as installed. `before` runs ahead of each run, off the clock. */
export function command(workspace, words, { input, before } = {}) {
  const args = typeof words === 'string' ? words.split(' ') : words;
  return { workspace, args: [args[0] === 'hook' ? workspace.launcher : BIN, ...args], input, before };
}

const bareNode = (workspace) => ({ workspace, args: ['-e', '0'] });

/** The median of paired ratios. The two take turns, so that a busy moment slows both. */
export function ratio(subject, reference = bareNode(subject.workspace), rounds = ROUNDS) {
  const time = ({ workspace, args, input, before }) => {
    before?.();
    return timeNode(workspace, args, input);
  };
  for (let warmUp = 0; warmUp < 3; warmUp++) [subject, reference].forEach(time);
  return median(Array.from({ length: rounds }, () => time(subject) / time(reference)));
}

export function peakMegabytes({ workspace, args, input, before }) {
  // A child's maxRSS starts from its parent's on Linux, so the kernel's own high-water mark is preferred.
  const probe = workspace.write(
    join(workspace.home, 'peak.cjs'),
    `const fs = require('fs');
    const own = () => fs.existsSync('/proc/self/status') && /VmHWM:\\s*(\\d+)/.exec(fs.readFileSync('/proc/self/status'))[1];
    process.on('exit', () => fs.writeSync(2, '\\n' + (own() || process.resourceUsage().maxRSS)));`,
  );
  before?.();
  const { stderr } = spawnNode(workspace, ['-r', probe, ...args], input);
  return Number(String(stderr).split('\n').at(-1)) / 1024;
}

/** Prints one row. A miss is marked, and makes the run fail. */
export function report(name, value, unit, budget, note = '') {
  const isMiss = budget !== undefined && value > budget;
  if (isMiss) process.exitCode = 1;
  const shown = `${value.toFixed(value < 10 ? 2 : 0)} ${unit}`.padStart(10);
  const limit = budget === undefined ? '' : `budget ${budget}${isMiss ? ', MISSED' : ''}`;
  console.log(`  ${name.padEnd(52)}${shown}   ${limit.padEnd(14)} ${note}`.trimEnd());
}

export function reportRatio(name, subject, budget, megabyteBudget) {
  const [value, peak] = [ratio(subject), peakMegabytes(subject)];
  const isOver = peak > (megabyteBudget ?? Infinity);
  if (isOver) process.exitCode = 1;
  report(name, value, '×', budget, `${peak.toFixed(0)} MB${isOver ? `, MISSED ${megabyteBudget}` : ''}`);
}
