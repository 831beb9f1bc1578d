// Installs and bundles only when something changed, so that `npm start` works in a fresh clone and stays quick after.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const textOf = (path) => (existsSync(join(root, path)) ? readFileSync(join(root, path), 'utf8') : undefined);

function isInstalled() {
  const [wanted, present] = ['package-lock.json', 'node_modules/.package-lock.json'].map(
    (path) => JSON.parse(textOf(path) ?? '{}').packages ?? {},
  );
  const isThere = ([path, { version, optional }]) => !path || optional || present[path]?.version === version;
  return Object.entries(wanted).every(isThere) && existsSync(join(root, 'node_modules/esbuild'));
}

function install() {
  console.error('Installing dependencies…');
  // A global install's settings would otherwise be inherited.
  const args = ['ci', '--global=false', '--dry-run=false', '--prefix', root, '--include=dev', '--ignore-scripts'];
  const npm = process.env.npm_execpath?.endsWith('npm-cli.js') ? [process.execPath, process.env.npm_execpath] : ['npm'];
  execFileSync(npm[0], [...npm.slice(1), ...args], { cwd: root, stdio: ['ignore', 2, 2] });
}

function digest(...inputs) {
  const hash = createHash('sha256');
  const add = (path) => {
    if (statSync(join(root, path)).isFile()) hash.update(path).update(readFileSync(join(root, path)));
    else for (const name of readdirSync(join(root, path)).sort()) add(join(path, name));
  };
  inputs.forEach(add);
  return hash.digest('hex').slice(0, 16);
}

if (!isInstalled()) install();
const buildId = digest('src', 'bin', 'scripts', 'package.json', 'package-lock.json');
if (textOf('dist/.built') !== buildId) {
  const { bundle } = await import('./bundle.mjs');
  await bundle({ root, buildId });
  writeFileSync(join(root, 'dist/.built'), buildId);
}
