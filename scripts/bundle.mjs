import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';
import { inkPatch } from './ink-patch.mjs';
import { copyParsers, writeLicences } from './third-party.mjs';

// Node's ES module loader adds a fifth to its start-up time, so short runs are CommonJS, and a hook's `import()`
// becomes `require()`. Ink needs an ES module, because it has a top-level await.
const COMMONJS = { format: 'cjs' };
const HOOK = { format: 'cjs', supported: { 'dynamic-import': false } };
const ES_MODULE = {
  format: 'esm',
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
};

/** The files of dist/. Each holds its own copy of what it imports statically, so they share no state. */
const BUNDLES = [
  { file: 'pre-tool-use.cjs', entries: ['./src/frontends/hooks/pre-tool-use.ts'], options: HOOK },
  { file: 'quick.cjs', entries: ['./src/frontends/quick.ts'], options: HOOK },
  // A hook that finds its files in the parse cache needs neither of these, and should not have to compile them.
  { file: 'libraries.cjs', entries: ['@lezer/markdown', 'picomatch'], options: COMMONJS },
  {
    file: 'cli.cjs',
    // The last two are what hooks seldom need. The commands hold nearly all of that code anyway.
    entries: ['./src/frontends/cli/main.ts', './src/frontends/hooks/deferred.ts', './src/platform/json-edit.ts'],
    options: COMMONJS,
  },
  { file: 'mcp.mjs', entries: ['./src/frontends/mcp/serve.ts'], options: ES_MODULE },
  { file: 'tui.mjs', entries: ['./src/frontends/tui/run-tui.ts'], options: ES_MODULE },
];

const locate = (folder, path) => (path.startsWith('.') ? resolve(folder, path) : path);

/** An `import()` or `require()` of another bundle's entry loads that bundle. esbuild can split only ES modules. */
const linkBundles = (root, ownFile) => ({
  name: 'link-bundles',
  setup(plugin) {
    const others = BUNDLES.filter(({ file }) => file !== ownFile);
    const files = new Map(others.flatMap(({ file, entries }) => entries.map((entry) => [locate(root, entry), file])));
    plugin.onResolve({ filter: /./ }, ({ path, resolveDir, kind }) => {
      const file = kind !== 'import-statement' && files.get(locate(resolveDir, path));
      return file ? { path: `./${file}`, external: true } : undefined;
    });
  },
});

export async function bundle({ root, buildId }) {
  const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  rmSync(join(root, 'dist'), { recursive: true, force: true });

  const inputsByBundle = {};
  for (const { file, entries, options } of BUNDLES) {
    const { metafile } = await build({
      absWorkingDir: root,
      stdin: { contents: entries.map((entry) => `export * from '${entry}';`).join('\n'), resolveDir: root },
      outfile: `dist/${file}`,
      bundle: true,
      minify: true,
      sourcemap: true,
      sourcesContent: false,
      metafile: true,
      platform: 'node',
      target: 'node20.19',
      // jsonc-parser's `main` is a UMD file, whose imports a bundler cannot follow.
      mainFields: ['module', 'main'],
      plugins: [linkBundles(root, file), inkPatch],
      define: {
        'process.env.NODE_ENV': '"production"',
        BUILD_ID: JSON.stringify(buildId),
        VERSION: JSON.stringify(version),
      },
      ...options,
    });
    const { inputs } = metafile.outputs[`dist/${file}`];
    inputsByBundle[file] = Object.keys(inputs).filter((path) => inputs[path].bytesInOutput > 0);
  }
  // For the test that keeps heavy packages out of the hooks.
  writeFileSync(join(root, 'dist/.inputs.json'), JSON.stringify(inputsByBundle));
  copyParsers(root);
  writeLicences(root, Object.values(inputsByBundle).flat());
}
