import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { PACKAGE_ROOT, Sandbox } from './support/sandbox.ts';

const LAYERS = ['platform', 'core', 'features', 'protocols', 'frontends'];
const SOURCE = join(PACKAGE_ROOT, 'src');

const imports = (fs.readdirSync(SOURCE, { recursive: true }) as string[])
  .filter((file) => /\.tsx?$/.test(file))
  .flatMap((file) => {
    const from = file.replaceAll('\\', '/');
    const names = fs
      .readFileSync(join(SOURCE, file), 'utf8')
      .matchAll(/\b(?:from|import|require|module)\s*\(?'(\.[^']+)'/g);
    return [...names].map(([, name]) => ({ from, to: posix.join(posix.dirname(from), name) }));
  });

const layerOf = (file) => LAYERS.indexOf(file.split('/')[0]);
const folderOf = (file) => file.split('/').slice(0, 2).join('/');

test('every import stays in its layer or points down', () => {
  expect(imports.length).toBeGreaterThan(1000);
  expect(imports.filter(({ from, to }) => layerOf(to) < 0 || layerOf(to) > layerOf(from))).toEqual([]);
});

test('no folders import each other, however indirectly', () => {
  let arrows = imports.map(({ from, to }) => [folderOf(from), folderOf(to)]).filter(([from, to]) => from !== to);
  // An arrow to a folder that imports nothing is in no cycle. Taking those away in turn leaves only the cycles.
  for (let count = Infinity; arrows.length < count; ) {
    count = arrows.length;
    const [importers, imported] = [0, 1].map((side) => new Set(arrows.map((arrow) => arrow[side])));
    arrows = arrows.filter(([from, to]) => importers.has(to) && imported.has(from));
  }
  expect([...new Set(arrows.map((arrow) => arrow.join(' imports ')))]).toEqual([]);
});

test('the daily product compiles without the protocols and the front ends', () => {
  const config = new Sandbox({ git: false }).write('tsconfig.json', {
    extends: join(PACKAGE_ROOT, 'tsconfig.json'),
    compilerOptions: { typeRoots: [join(PACKAGE_ROOT, 'node_modules/@types')] },
    include: LAYERS.slice(0, 3).map((layer) => join(SOURCE, layer)),
  });
  const compiler = join(PACKAGE_ROOT, 'node_modules/typescript/bin/tsc');
  const { status, stdout } = spawnSync(process.execPath, [compiler, '-p', config, '--listFiles'], { encoding: 'utf8' });
  expect(stdout).toContain('features/status/read-status.ts');
  expect(stdout).not.toMatch(/src\/(protocols|frontends)\//);
  expect(status, stdout).toBe(0);
});
