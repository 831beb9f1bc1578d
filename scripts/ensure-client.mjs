// Claude Code is some 300 MB, so only `npm run test:client` installs it, into a folder of its own.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const PACKAGE = '@anthropic-ai/claude-code';
const VERSION = '2.1.356';
const folder = fileURLToPath(new URL('../test/client', import.meta.url));
const manifest = `${folder}/node_modules/${PACKAGE}-${process.platform}-${process.arch}/package.json`;

if (!existsSync(manifest) || JSON.parse(readFileSync(manifest, 'utf8')).version !== VERSION) {
  const flags = ['--prefix', folder, '--no-save', '--no-package-lock', '--ignore-scripts'];
  execFileSync('npm', ['install', ...flags, `${PACKAGE}@${VERSION}`], { stdio: 'inherit' });
}
