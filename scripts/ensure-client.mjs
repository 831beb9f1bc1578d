// Claude Code is some 300 MB, so only `npm run test:client` installs it, into a folder of its own.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const PACKAGE = '@anthropic-ai/claude-code';
const VERSION = '2.1.353';
const folder = fileURLToPath(new URL('../test/client', import.meta.url));

if (!existsSync(`${folder}/node_modules/${PACKAGE}-${process.platform}-${process.arch}`)) {
  const flags = ['--prefix', folder, '--no-save', '--no-package-lock', '--ignore-scripts'];
  execFileSync('npm', ['install', ...flags, `${PACKAGE}@${VERSION}`], { stdio: 'inherit' });
}
