import { parse as parseJsonc } from 'jsonc-parser';
import { asObject, asString, parseObject } from '../../../platform/json.ts';
import { commonestOf } from '../languages.ts';
import { keysOf, named, type Place, type Reader } from './manifest.ts';

const DEV_TOOLS =
  /^(vitest|jest|mocha|ava|@playwright\/test|cypress|vite|webpack|esbuild|tailwindcss|eslint|@biomejs\/biome|svelte|astro|electron|turbo|prisma)$/;
/** npm is last, since its lock file is often left over beside a later choice. */
const LOCKS = { pnpm: /^pnpm-/, yarn: /^yarn\.lock/, bun: /^bun\.lock/, npm: /^package-lock\.json/ };
/** A script that only prints, such as the one that `npm init` writes. */
const PLACEHOLDER = /^(echo\s+("[^"]*"|'[^']*'|[^&;|]*)|true|exit \d)(\s*(&&|;)\s*exit \d)?\s*$|^\s*$/;

function managerOf({ beside, around, readAround }: Place, scripts: unknown): string {
  const declared = readAround('package.json').flatMap(
    (text) => /^(npm|pnpm|yarn|bun)@/.exec(asString(parseObject(text)?.packageManager) ?? '')?.[1] ?? [],
  );
  const lockedIn = (names: readonly string[]): string | undefined =>
    Object.entries(LOCKS).find(([, lock]) => names.some((name) => lock.test(name)))?.[0];
  const inScripts = /(?:"|&& )(bun|pnpm|yarn) /.exec(JSON.stringify(scripts ?? {}))?.[1];
  return declared[0] ?? lockedIn(beside) ?? lockedIn(around) ?? inScripts ?? 'npm';
}

export const packageJson: Reader = (text, place) => {
  const json = asObject(JSON.parse(text));
  const manager = managerOf(place, json.scripts);
  const script = (...names: string[]): string | undefined => {
    const name = names.find((candidate) => !PLACEHOLDER.test(asString(asObject(json.scripts)[candidate]) ?? ''));
    // `bun test` is Bun's own runner, not the script.
    return name && `${manager} ${name === 'test' && manager !== 'bun' ? '' : 'run '}${name}`;
  };
  const needed = keysOf(json.dependencies).filter((name) => !name.startsWith('@types/'));
  const isTyped =
    place.beside.includes('tsconfig.json') || keysOf(json.dependencies, json.devDependencies).includes('typescript');
  const declared = isTyped ? 'TypeScript' : 'JavaScript';
  return {
    // Projects in any language keep a package.json for a formatter or git hooks.
    language: commonestOf(['TypeScript', 'JavaScript'], place.below) ?? (needed.length > 0 ? declared : undefined),
    platform: manager === 'bun' ? 'with Bun' : `on Node.js ${asString(asObject(json.engines).node) ?? ''}`.trim(),
    ...named(json),
    dependencies: [...needed, ...keysOf(json.devDependencies).filter((name) => DEV_TOOLS.test(name))],
    commands: {
      Build: script('build', 'compile'),
      Test: script('test', 'test:unit'),
      Lint: script('lint'),
      Run: script('dev', 'start'),
    },
  };
};

export const denoJson: Reader = (text, { below }) => {
  const json = asObject(parseJsonc(text));
  const task = (name: string): string | false => keysOf(json.tasks).includes(name) && `deno task ${name}`;
  return {
    language: commonestOf(['TypeScript', 'JavaScript'], below),
    platform: 'on Deno',
    commands: { Build: task('build'), Test: task('test'), Lint: task('lint'), Run: task('dev') },
  };
};
