import { parse as parseToml } from 'smol-toml';
import { asArray, asObject, asString } from '../../../platform/json.ts';
import { type Commands, captures, keysOf, named, type Place, type Reader } from './manifest.ts';

const RUNNERS = { 'uv.lock': 'uv', 'poetry.lock': 'poetry', 'pdm.lock': 'pdm', Pipfile: 'pipenv' };

function requirementNames(lines: unknown): string[] {
  return asArray(lines).flatMap(
    (line) => /^\s*([a-z][\w.-]*)\s*($|[<>=!~[;@#(])/i.exec(asString(line) ?? '')?.[1] ?? [],
  );
}

function runnerOf({ around }: Place): string | undefined {
  return Object.entries(RUNNERS).find(([lock]) => around.includes(lock))?.[1];
}

/** `launch` gives the command that starts a tool, if the project has that tool. */
function commandsOf(
  place: Place,
  launch: (tool: string) => string | undefined,
  runner?: string,
  isConfigured = false,
): Commands {
  const hasTests = place.below.some((path) => /(^|\/)(tests?|test_.*\.py|.*_test\.py|tests\.py)$/.test(path));
  const manage = place.beside.includes('manage.py') && `${runner ? `${runner} run ` : ''}python manage.py`;
  const ruff = launch('ruff');
  return {
    Test: (hasTests || isConfigured) && (launch('pytest') ?? (manage && `${manage} test`)),
    Lint: ruff && `${ruff} check`,
    Run: manage && `${manage} runserver`,
  };
}

const provides = (names: readonly string[], tool: string): boolean =>
  names.some((name) => name === tool || (tool === 'pytest' && name.startsWith('pytest-')));

export const pyproject: Reader = (text, place) => {
  const toml = parseToml(text);
  const [project, tools] = [asObject(toml.project), asObject(toml.tool)];
  const poetry = asObject(tools.poetry);
  const runner = runnerOf(place) ?? (tools.poetry ? 'poetry' : tools.uv ? 'uv' : undefined);
  const dependencies = [...requirementNames(project.dependencies), ...keysOf(poetry.dependencies)];
  const installed = [
    ...dependencies,
    ...requirementNames(asObject(tools.uv)['dev-dependencies']),
    ...keysOf(
      poetry['dev-dependencies'],
      ...Object.values(asObject(poetry.group)).map((group) => asObject(group).dependencies),
    ),
  ];
  const launch = (tool: string): string | undefined => {
    const holder = (table: unknown): string | undefined =>
      Object.entries(asObject(table)).find(([, lines]) => provides(requirementNames(lines), tool))?.[0];
    const [group, extra] = [holder(toml['dependency-groups']), holder(project['optional-dependencies'])];
    const isInstalled =
      provides(installed, tool) || provides(requirementNames(asObject(toml['dependency-groups']).dev), tool);
    if (!runner) return isInstalled || group || extra || tools[tool] ? tool : undefined;
    if (isInstalled || (runner !== 'uv' && (group || extra))) return `${runner} run ${tool}`;
    if (tool === 'pytest' && tools.pytest && !group && !extra) return `${runner} run pytest`;
    // Of the optional lists, `uv run` installs only the group `dev` unasked.
    const flag = group ? `--group ${group}` : extra && `--extra ${extra}`;
    return flag && /^--\w+ [\w.-]+$/.test(flag) ? `uv run ${flag} ${tool}` : undefined;
  };
  const isPython = toml.project || tools.poetry || place.below.some((path) => path.endsWith('.py'));
  return {
    language: isPython ? 'Python' : undefined,
    version: asString(project['requires-python'] ?? asObject(poetry.dependencies).python),
    ...named({ ...poetry, ...project }),
    dependencies: dependencies.filter((name) => name !== 'python'),
    commands: commandsOf(place, launch, runner, tools.pytest !== undefined),
  };
};

export const requirements: Reader = (text, place) => {
  const names = requirementNames(text.split('\n'));
  return {
    language: 'Python',
    dependencies: /dev|test|doc|lint/.test(place.fileName) ? [] : names,
    commands: commandsOf(place, (tool) => (provides(names, tool) ? tool : undefined)),
  };
};

/** setup.py and Pipfile. */
export const olderManifest: Reader = (text, place) => {
  const runner = place.fileName === 'Pipfile' ? 'pipenv' : undefined;
  const launch = (tool: string): string | undefined =>
    new RegExp(`\\b${tool}\\b`).test(text) ? `${runner ? `${runner} run ` : ''}${tool}` : undefined;
  const packages = /^\[packages\]([^[]*)/m.exec(text)?.[1] ?? '';
  return {
    language: 'Python',
    dependencies: captures(packages, /^([\w-]+) *=/gm),
    commands: commandsOf(place, launch, runner),
  };
};
