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

/** The files of dist/. Each holds its own copy of the modules that it imports, so no state is shared between them. */
const BUNDLES = [
  { file: 'pre-tool-use.cjs', entry: 'src/frontends/hooks/pre-tool-use.ts', options: HOOK },
  { file: 'quick.cjs', entry: 'src/frontends/quick.ts', options: HOOK },
  { file: 'deferred.cjs', entry: 'src/frontends/hooks/deferred.ts', options: HOOK },
  { file: 'cli.cjs', entry: 'src/frontends/cli/main.ts', options: COMMONJS },
  { file: 'mcp.mjs', entry: 'src/frontends/mcp/serve.ts', options: ES_MODULE },
  { file: 'tui.mjs', entry: 'src/frontends/tui/run-tui.ts', options: ES_MODULE },
];

/** An `import()` of another entry point loads that bundle. esbuild's own code splitting cannot write CommonJS. */
const linkBundles = (root) => ({
  name: 'link-bundles',
  setup(plugin) {
    const files = new Map(BUNDLES.map(({ file, entry }) => [resolve(root, entry), file]));
    plugin.onResolve({ filter: /^\./ }, ({ path, resolveDir, kind }) => {
      const file = kind === 'dynamic-import' && files.get(resolve(resolveDir, path));
      return file ? { path: `./${file}`, external: true } : undefined;
    });
  },
});

export async function bundle({ root, buildId }) {
  const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  rmSync(join(root, 'dist'), { recursive: true, force: true });

  const inputsByBundle = {};
  for (const { file, entry, options } of BUNDLES) {
    const { metafile } = await build({
      absWorkingDir: root,
      entryPoints: [entry],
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
      plugins: [linkBundles(root), inkPatch],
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
