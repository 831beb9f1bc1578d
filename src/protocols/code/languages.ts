// The build reads this list too, to know which grammars to copy into dist/.
import ENDINGS_BY_GRAMMAR from './grammars.json';

type Grammar = keyof typeof ENDINGS_BY_GRAMMAR;

export type EntityType = 'class' | 'function' | 'method' | 'type';

export type Language = {
  /** The grammar's name in the tree-sitter package. */
  readonly grammar: string;
  /** By node type. A `scope` only lends its name to what is inside; a `binding` counts if it holds a function. */
  readonly nodes: Readonly<Record<string, EntityType | 'scope' | 'binding'>>;
};

const JAVASCRIPT = {
  class_declaration: 'class',
  function_declaration: 'function',
  generator_function_declaration: 'function',
  method_definition: 'method',
  variable_declarator: 'binding',
} as const;

const TYPESCRIPT = {
  ...JAVASCRIPT,
  abstract_class_declaration: 'class',
  abstract_method_signature: 'method',
  public_field_definition: 'binding',
  interface_declaration: 'type',
  type_alias_declaration: 'type',
  enum_declaration: 'type',
  internal_module: 'scope',
} as const;

const JAVA = {
  class_declaration: 'class',
  record_declaration: 'class',
  interface_declaration: 'type',
  enum_declaration: 'type',
  method_declaration: 'method',
  constructor_declaration: 'method',
} as const;

const NODES_BY_GRAMMAR: Readonly<Record<Grammar, Language['nodes']>> = {
  typescript: TYPESCRIPT,
  tsx: TYPESCRIPT,
  javascript: { ...JAVASCRIPT, field_definition: 'binding' },
  python: { class_definition: 'class', function_definition: 'function' },
  go: { function_declaration: 'function', method_declaration: 'method', type_spec: 'type', type_alias: 'type' },
  rust: {
    function_item: 'function',
    function_signature_item: 'function',
    struct_item: 'type',
    enum_item: 'type',
    trait_item: 'type',
    type_item: 'type',
    impl_item: 'scope',
  },
  java: JAVA,
  'c-sharp': { ...JAVA, struct_declaration: 'type' },
  ruby: { class: 'class', module: 'type', method: 'function', singleton_method: 'method' },
  php: {
    class_declaration: 'class',
    interface_declaration: 'type',
    trait_declaration: 'type',
    function_definition: 'function',
    method_declaration: 'method',
  },
};

const GRAMMARS = Object.keys(ENDINGS_BY_GRAMMAR) as Grammar[];

export function languageOf(path: string): Language | undefined {
  const ending = path.slice(path.lastIndexOf('.'));
  const grammar = GRAMMARS.find((name) => ENDINGS_BY_GRAMMAR[name].includes(ending));
  return grammar && !path.endsWith('.min.js') ? { grammar, nodes: NODES_BY_GRAMMAR[grammar] } : undefined;
}
