import { createRequire } from 'node:module';
import { join } from 'node:path';
import type * as TreeSitter from '@vscode/tree-sitter-wasm';
import { causeOf, WsError } from '../../platform/errors.ts';
import type { Host } from '../../platform/host.ts';
import type { EntityType, Language } from './languages.ts';

export type Definition = {
  readonly name: string;
  readonly type: EntityType;
  readonly line: number;
  readonly endLine: number;
};

const PARSE_TIMEOUT_MS = 5000;

let runtime: Promise<{ library: typeof TreeSitter; folder: string }> | undefined;
const parsers = new Map<string, Promise<TreeSitter.Parser>>();

/** tree-sitter is not bundled, because it loads its WebAssembly from beside its own file. The build copies both. */
async function loadRuntime({ packageRoot }: Host): NonNullable<typeof runtime> {
  const folder = join(packageRoot, 'dist', 'tree-sitter');
  const path = join(folder, 'tree-sitter.cjs');
  try {
    const library = createRequire(path)(path) as typeof TreeSitter;
    await library.Parser.init();
    return { library, folder };
  } catch (error) {
    throw new WsError(
      'internal',
      `The parser in ${folder} did not load: ${causeOf(error)}`,
      'Install claude-ws again.',
    );
  }
}

async function loadParser(host: Host, grammar: string): Promise<TreeSitter.Parser> {
  runtime ??= loadRuntime(host);
  const { library, folder } = await runtime;
  return new library.Parser().setLanguage(await library.Language.load(join(folder, `tree-sitter-${grammar}.wasm`)));
}

/** The tree lives only as long as `read` runs. `undefined` if parsing took too long. */
export async function withSyntax<Result>(
  host: Host,
  { grammar }: Language,
  text: string,
  read: (root: TreeSitter.Node) => Result,
): Promise<Result | undefined> {
  const loading = parsers.get(grammar) ?? loadParser(host, grammar);
  parsers.set(grammar, loading);
  const parser = await loading;
  const deadline = Date.now() + PARSE_TIMEOUT_MS;
  const tree = parser.parse(text, null, { progressCallback: () => Date.now() > deadline });
  try {
    return tree ? read(tree.rootNode) : void parser.reset();
  } finally {
    tree?.delete();
  }
}

/** Names are qualified by what they stand in, as `UserService.authenticate`. What is local to a function is left out. */
export function definitionsIn(root: TreeSitter.Node, { nodes }: Language): Definition[] {
  const definitions: Definition[] = [];
  const open: Array<{ name: string; end: number; isFunction: boolean }> = [];
  for (const node of root.descendantsOfType(Object.keys(nodes))) {
    if (!node) continue;
    while ((open.at(-1)?.end ?? Infinity) <= node.startIndex) open.pop();
    const outer = open.at(-1);
    const role = outer?.isFunction || !node.isNamed ? undefined : roleOf(node, nodes[node.type]);
    const own = role && nameOf(node);
    if (!role || !own) continue;
    const owner = outer?.name ?? receiverOf(node);
    const name = owner ? `${owner}.${own}` : own;
    open.push({ name, end: node.endIndex, isFunction: role === 'function' || role === 'method' });
    if (role === 'scope') continue;
    const type = role === 'function' && owner ? 'method' : role;
    definitions.push({ name, type, line: node.startPosition.row + 1, endLine: node.endPosition.row + 1 });
  }
  return definitions;
}

function roleOf(node: TreeSitter.Node, role: Language['nodes'][string] | undefined): EntityType | 'scope' | undefined {
  if (role !== 'binding') return role;
  const value = node.childForFieldName('value')?.type ?? '';
  return value === 'class' ? 'class' : value.includes('function') ? 'function' : undefined;
}

function nameOf(node: TreeSitter.Node): string | undefined {
  const name = node.childForFieldName('name') ?? node.childForFieldName('property') ?? node.childForFieldName('type');
  return name?.text.replace(/<.*/s, '').slice(0, 200);
}

/** A Go method names its type in its receiver. */
function receiverOf(node: TreeSitter.Node): string | undefined {
  return node.childForFieldName('receiver')?.descendantsOfType('type_identifier')[0]?.text;
}
