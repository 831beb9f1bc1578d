import { expect, test } from 'vitest';
import { entitiesOf, updateCodeIndex } from '../../src/protocols/code/code-index.ts';
import { Sandbox } from '../support/sandbox.ts';

test.each([
  [
    'a.ts',
    'interface Id {}\nexport class Cart { add() {} }\nconst total = () => { function local() {} };',
    'type Id, class Cart, method Cart.add, function total',
  ],
  ['a.tsx', 'export function View() { return <b />; }', 'function View'],
  ['a.js', 'class Cart { add() {} }\nfunction* all() {}', 'class Cart, method Cart.add, function all'],
  [
    'a.py',
    'class Cart:\n  @cached\n  def add(self): pass\nasync def total(): pass',
    'class Cart, method Cart.add, function total',
  ],
  [
    'a.go',
    'package a\ntype Cart struct{}\nfunc (c *Cart) Add() {}\nfunc Total() {}',
    'type Cart, method Cart.Add, function Total',
  ],
  [
    'a.rs',
    'struct Cart<T>(T);\nimpl<T> Cart<T> { fn add(&self) {} }\nfn total() {}',
    'type Cart, method Cart.add, function total',
  ],
  ['A.java', 'interface Id {}\nclass Cart { void add() {} }', 'type Id, class Cart, method Cart.add'],
  ['A.cs', 'class Cart { void Add() {} }', 'class Cart, method Cart.Add'],
  ['a.rb', 'class Cart\n  def add; end\nend', 'class Cart, method Cart.add'],
  ['a.php', '<?php class Cart { function add() {} }', 'class Cart, method Cart.add'],
])('%s is indexed', async (name, source, expected) => {
  const box = new Sandbox({ git: false });
  box.write(name, `${source}\n`);
  const entities = entitiesOf((await updateCodeIndex(box.workspace())).index, () => true);
  expect(entities.map(({ type, qualified_name }) => `${type} ${qualified_name}`).join(', ')).toBe(expected);
});

test('only changed content is parsed again, ignored files never, and ids stay when lines move', () => {
  const box = new Sandbox();
  box.write('.gitignore', 'built/\n');
  for (const name of ['a.ts', 'b.ts', 'built/c.ts']) box.write(name, `function in_${name.at(-4)}() {}\n`);
  expect(box.json('code index')).toMatchObject({ files: 2, parsed: 2 });
  const [before] = box.json('code find in_a').results;
  box.write('a.ts', `\n\n${box.read('a.ts')}`);
  box.write('b.ts', box.read('b.ts'));
  expect(box.json('code index').parsed).toBe(1);
  expect(box.json('code find in_a').results[0]).toMatchObject({ id: before.id, line: 3 });
});

test('impact lists uses, importers, tests and records, and no comment', () => {
  const box = new Sandbox();
  box.write('src/users.ts', 'export class UserService { authenticate() {} }\n');
  box.write(
    'src/login.ts',
    "import { UserService } from '../features/users';\n// authenticate\nnew UserService().authenticate();\n",
  );
  box.write('test/users.test.ts', 'service.authenticate();\n');
  box.run('knowledge remember Constant-time --kind warning --file src/users.ts');
  expect(box.json('code impact UserService.authenticate')).toMatchObject({
    references: [
      { file: 'src/login.ts', line: 3 },
      { file: 'test/users.test.ts', line: 1 },
    ],
    importers: ['src/login.ts'],
    tests: ['test/users.test.ts'],
    records: [{ content: 'Constant-time' }],
    note: expect.stringContaining('by name'),
  });
});
