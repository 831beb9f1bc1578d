import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import manifest from '../package.json' with { type: 'json' };
import { skippedTests } from './skipped-tests.mjs';

export default defineConfig(({ mode }) => ({
  root: fileURLToPath(new URL('..', import.meta.url)),
  define: { BUILD_ID: '"test"', VERSION: JSON.stringify(manifest.version) },
  test: {
    include: [mode === 'client' ? 'test/client/*.client.ts' : 'test/**/*.test.ts'],
    // These only end a test that hangs; a busy machine must not reach them.
    testTimeout: 300_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 30_000, interval: 20 } },
    reporters: ['default', skippedTests],
    maxWorkers: '100%',
  },
}));
