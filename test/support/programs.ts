import { test } from 'vitest';
import { findProgram } from '../../src/platform/programs.ts';
import { SANDBOX_PATH } from './sandbox.ts';

/** Like `test`, for one that needs a program besides Node and git. Without that, it is skipped, and its name says why. */
export const testWith = (program) => (name, run) =>
  findProgram(program, { PATH: SANDBOX_PATH }) ? test(name, run) : test.skip(`${name} (needs ${program})`, run);
