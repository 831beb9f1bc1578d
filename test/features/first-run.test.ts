import { expect, test } from 'vitest';
import { firstMemory } from '../../src/features/first-run/first-memory.ts';
import { Sandbox } from '../support/sandbox.ts';
import { Transcript } from '../support/transcript.ts';

test.each([
  [
    { 'package.json': { scripts: { test: 'x', build: 'y' }, dependencies: { react: '1' } }, 'pnpm-lock.yaml': '' },
    /Node.js\n- Uses: react\n- Build: `pnpm run build`\n- Test: `pnpm test`/,
  ],
  [
    { 'package.json': {}, 'packages/api/package.json': { name: 'api', dependencies: { fastify: '1' } } },
    /`packages\/api\/` \(api\): .*fastify/,
  ],
  [
    { 'pyproject.toml': '[project]\ndependencies = [\n"django>=5",\n]\n[tool.pytest]\n', 'uv.lock': '' },
    /Python\n- Uses: django\n- Test: `uv run pytest`/,
  ],
  [
    { 'requirements.txt': Buffer.from('\ufeffflask==3\r\n-e .\r\n# no\r\nrequests\r\n', 'utf16le') },
    /Uses: flask, requests\n/,
  ],
  [{ 'Cargo.toml': '[package]\nname = "x"\n[dependencies]\ntokio = "1"\n' }, /Rust\n- Uses: tokio[\s\S]*cargo test/],
  [
    { 'go.mod': 'module m\ngo 1.22\nrequire (\n\ta.io/gin v1.0.0\n\tb.io/x v1.0.0 // indirect\n)\n' },
    /Go 1.22\n- Uses: a.io\/gin\n/,
  ],
  [
    { 'pom.xml': '<dependency><groupId>g</groupId><artifactId>junit</artifactId>', mvnw: '' },
    /junit[\s\S]*`.\/mvnw test`/,
  ],
  [{ Gemfile: "gem 'rails'\ngem 'rspec'\n" }, /Ruby\n- Uses: rails, rspec\n- Test: `bundle exec rspec`/],
  [
    { 'a/b.py': '', 'a/c.py': '', 'd.sh': '', Makefile: 'test:\n' },
    /Python, Shell \(by file types\)\n- Test: `make test`/,
  ],
  [
    { 'README.md': '# X\n\n![b](c)\n\nSells **hats**.\n', 'docs/api.md': '', '.claude/rules/a.md': '' },
    /Sells hats.[\s\S]*README.md[\s\S]*api.md[\s\S]*rules\/`: a.md/,
  ],
])('the first MEMORY.md says what the project holds: %#', (files, expected) => {
  const box = new Sandbox({ git: false });
  for (const [name, content] of Object.entries(files)) box.write(name, content);
  expect(firstMemory(box.workspace())).toMatch(expected);
});

const API = '<Project Sdk="Microsoft.NET.Sdk"><TargetFramework>net8.0</TargetFramework></Project>';
const TESTS = '<Project Sdk="Microsoft.NET.Sdk"><PackageReference Include="xunit" /></Project>';
const FLUTTER = 'name: shop\ndependencies:\n  flutter:\n    sdk: flutter\n';

test.each([
  [
    'a solution whose projects lie deep',
    {
      'Shop.sln': '"src\\Shop.Api\\Api.csproj" "tests\\Unit\\Unit.csproj"',
      'src/Shop.Api/Api.csproj': API,
      'tests/Unit/Unit.csproj': TESTS,
    },
    ['Stack: C# on .NET 8', 'Build: `dotnet build`', 'Test: `dotnet test`'],
  ],
  [
    'a solution beside a project, without tests',
    { 'My Shop.sln': '"Api.fsproj"', 'Api.fsproj': API },
    ['Stack: F# on .NET 8', "Build: `dotnet build 'My Shop.sln'`"],
  ],
  [
    '.NET Framework',
    { 'A.sln': '"A/A.csproj"', 'A/A.csproj': '<TargetFrameworkVersion>v4.8</TargetFrameworkVersion>' },
    ['Stack: C# on .NET Framework'],
  ],
  [
    'Unity',
    {
      'Assets/A.cs': '',
      'ProjectSettings/a.txt': '',
      'A.csproj': API,
      'Packages/x/package.json': { scripts: { test: 'x' } },
    },
    ['Stack: C# with Unity'],
  ],
  [
    'Flutter with its generated runners',
    {
      'pubspec.yaml': FLUTTER,
      'test/a.dart': '',
      'android/build.gradle': '',
      'android/A.kt': '',
      'linux/CMakeLists.txt': '',
    },
    ['Stack: Dart with Flutter', 'Test: `flutter test`'],
  ],
  [
    'Android',
    {
      'settings.gradle.kts': '',
      gradlew: '',
      'app/build.gradle.kts': '',
      'app/src/main/AndroidManifest.xml': '',
      'app/src/main/java/com/example/A.kt': '',
    },
    ['Stack: Kotlin on Android with Gradle', 'Build: `./gradlew assembleDebug`', 'Test: `./gradlew test`'],
  ],
  [
    'a monorepo without commands at the top',
    {
      Makefile: 'up:\n',
      'cli/go.mod': 'go 1.24\n',
      'ui/package.json': { scripts: { test: 'vitest' } },
      'ui/a.ts': '',
      'ui/bun.lock': '',
    },
    [
      'Stack: TypeScript with Bun, Go 1.24',
      'Build: `go build ./...` in `cli/`',
      'Test: `go test ./...` in `cli/`, `bun run test` in `ui/`',
    ],
  ],
  [
    'Python twice, with pytest as an extra and a package.json for a formatter',
    {
      'pyproject.toml': '[project.optional-dependencies]\ndev = ["pytest"]\n[tool.ruff]\n',
      'requirements.txt': '',
      'uv.lock': '',
      'tests/test_a.py': '',
      'package.json': { devDependencies: { prettier: '3' }, scripts: { test: 'echo "none" && exit 1' } },
    },
    ['Stack: Python', 'Test: `uv run --extra dev pytest`'],
  ],
  [
    'CMake with projects for its tests',
    { 'CMakeLists.txt': 'project(a)\n', 'src/CMakeLists.txt': '', 'src/a.c': '', 'test/build.gradle': '' },
    ['Stack: C with CMake', 'Build: `cmake -B build && cmake --build build`'],
  ],
])('the stack and the commands are true of %s', (_, files, expected) => {
  const box = new Sandbox({ git: false });
  for (const [name, content] of Object.entries(files)) box.write(name, content);
  expect(firstMemory(box.workspace()).match(/(Stack|Build|Test|Lint|Run): .*/g)).toEqual(expected);
});

test.each([
  ['# X\n\n[Home](a) | [Chat](b)\n\n> Sells hats online.\n', 'Sells hats online.'],
  ['# X\n\nThis is a project bootstrapped with a tool.\n\nOpen the page in a browser.\n', undefined],
  ['# X\n\nX is free software under the BSD license.\n\nAsk on the list for help.\n', undefined],
  ['# X\n\n## Install\n\nYou need a compiler for this.\n', undefined],
])('only a description is taken from the README: %j', (readme, about) => {
  const box = new Sandbox({ git: false });
  box.write('README.md', readme);
  expect(firstMemory(box.workspace()).split('\n\n')[1]).toBe(about ?? '## Documentation\n- `README.md`');
});

test('init git-ignores nothing that has tracked files', () => {
  const box = new Sandbox();
  box.write('.claude/context/design.md', '# Design\n');
  box.write('.claude/settings.local.json', {});
  box.git('add', '.');
  box.run('init --yes');
  expect(box.read('.gitignore')).toBe('# Private notes\n.claude/sessions/\n');
});

test('init writes memory only when agreed, never overwrites, and is undone in one step', () => {
  const box = new Sandbox();
  box.write('.gitignore', 'dist\n.claude/context\n');
  expect(box.run('init')).toMatchObject({ status: 1, stderr: expect.stringContaining('--yes') });
  expect([box.has('.claude/research'), box.has('memory:MEMORY.md')]).toEqual([true, false]);
  const before = box.tree();
  box.run('init --yes');
  expect(box.read('.gitignore')).toBe(
    'dist\n.claude/context\n\n# Private notes\n.claude/sessions/\n.claude/settings.local.json\n',
  );
  expect(box.json('status').findings).toEqual([]);
  expect(box.json('init --yes').changed).toBe(false);
  box.run('undo');
  expect(box.tree()).toEqual(before);
});

test('MCP servers are listed without their secrets, and a refresh keeps other lines', () => {
  const box = new Sandbox();
  const db = { command: 'npx', args: ['-y', '@acme/db-server', 'hush1'], env: { KEY: 'hush2' } };
  box.write('.mcp.json', { mcpServers: { db, bare: { command: 'KEY=hush3 /bin/tool hush4' } } });
  box.write('~/.claude.json', { mcpServers: { web: { url: 'https://u:hush5@mcp.example.com/hush6' } } });
  box.run('init --yes');
  expect(box.memory).toContain(
    '- `web` (MCP, user): at mcp.example.com\n- `db` (MCP, project): runs @acme/db-server\n',
  );
  expect(box.memory).not.toContain('hush');
  box.run(['memory', 'add', 'Ask db first', '--section', 'Available Tools']);
  box.write('.mcp.json', { mcpServers: {} });
  box.run('init --refresh-tools');
  expect(box.memory).toContain('## Available Tools\n- Ask db first\n- `web` (MCP, user): at mcp.example.com\n\n');
});

test("only this project's plan-mode plans are offered, each once", () => {
  const box = new Sandbox();
  const planFilePath = box.write('~/.claude/plans/calm-otter.md', '# Discounts\n- [ ] Add codes\n');
  box.write('~/.claude/plans/theirs.md', '# Theirs\n');
  new Transcript(box).user('Plan it').record({ type: 'attachment', attachment: { type: 'plan_mode', planFilePath } });
  expect(box.json('plan adopt').plans.map(({ title }) => title)).toEqual(['Discounts']);
  expect(box.run('plan adopt theirs').status).toBe(1);
  box.run('plan adopt discounts');
  expect(box.json('plan list').plans).toMatchObject([{ title: 'Discounts', state: 'not-started', total: 1 }]);
  expect(box.json('plan adopt').plans).toEqual([]);
});
