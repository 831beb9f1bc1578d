// dist/ holds all that the program needs. A package with dependencies cannot be installed globally from git for sure:
// npm unpacks them into the folder that its own inner install is emptying.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const TREE_SITTER = 'node_modules/@vscode/tree-sitter-wasm';

export function copyParsers(root) {
  const endingsByGrammar = JSON.parse(readFileSync(join(root, 'src/protocols/code/grammars.json'), 'utf8'));
  const grammars = Object.keys(endingsByGrammar).map((name) => `tree-sitter-${name}.wasm`);
  for (const name of ['tree-sitter.js', 'tree-sitter.wasm', ...grammars]) {
    cpSync(join(root, TREE_SITTER, 'wasm', name), join(root, 'dist/tree-sitter', name.replace(/\.js$/, '.cjs')));
  }
}

export function writeLicences(root, inputs) {
  const folders = new Set([
    TREE_SITTER,
    ...inputs.flatMap((path) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
  ]);
  const entries = [...folders].sort().map((folder) => {
    const read = (name) => readFileSync(join(root, folder, name), 'utf8');
    const { name, version, license } = JSON.parse(read('package.json'));
    const texts = readdirSync(join(root, folder)).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    return [`${name} ${version} (${license})`, ...texts.map(read)].join('\n\n');
  });
  writeFileSync(join(root, 'dist/LICENSES.txt'), entries.join(`\n${'-'.repeat(80)}\n`));
}
