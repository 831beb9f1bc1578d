// Usage: [BENCH_OTHER_NODE=PATH] npm run bench [-- SUITE...]

import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import { codeIndex, knowledge } from './knowledge.mjs';
import { median, timeNode } from './measure.mjs';
import { screen, whileOpen } from './screen.mjs';
import { closingHooks, largeTranscript, sessionSearch } from './sessions.mjs';
import { manyPlans, startUp, tenTimes } from './start-up.mjs';
import { settledWorkspace } from './workspace.mjs';

const SUITES = {
  'start-up': startUp,
  plans: manyPlans,
  closing: closingHooks,
  transcript: () => largeTranscript(1),
  search: sessionSearch,
  knowledge,
  code: codeIndex,
  screen,
  'ten-times': tenTimes,
  'ten-times-screen': async () => whileOpen(await settledWorkspace(10)),
  'ten-times-transcript': () => largeTranscript(10),
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SUITES);
const unknown = names.find((name) => !Object.hasOwn(SUITES, name));
if (unknown) {
  console.error(`There is no suite "${unknown}". The suites are: ${Object.keys(SUITES).join(', ')}.`);
  process.exit(2);
}

const workspace = await settledWorkspace();
const bare = median(Array.from({ length: 21 }, () => timeNode(workspace, ['-e', '0'])));
console.log(`Node ${process.version}, ${process.platform}, ${cpus().length} × ${cpus()[0]?.model}`);
console.log(`× is a ratio to "node -e 0", which takes ${bare.toFixed(1)} ms here.`);
for (const name of names) {
  console.log(`\n${name}`);
  await SUITES[name](workspace);
}

const { BENCH_OTHER_NODE: otherNode, ...env } = process.env;
if (otherNode) {
  console.log();
  const { status, error } = spawnSync(otherNode, process.argv.slice(1), { env, stdio: 'inherit' });
  if (error) console.error(`BENCH_OTHER_NODE must be the path of a Node program: ${error.message}`);
  if (status !== 0) process.exitCode = 1;
}
