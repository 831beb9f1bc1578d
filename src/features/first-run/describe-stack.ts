import { codeSpan } from '../../platform/markdown/escape.ts';
import { listSome } from '../../platform/text/phrases.ts';
import { ownPaths, type Part } from './find-parts.ts';
import { countLanguages, INCIDENTAL } from './languages.ts';
import { PURPOSES } from './manifests/manifest.ts';
import { isWithin, pathsBelow, type TreeSample } from './sample-tree.ts';

const MAX_WAYS = 4;
/** A language that no manifest names is part of the stack from this share of the source files. */
const MIN_SHARE = 0.2;
const MIN_FILES = 5;

const unique = (items: ReadonlyArray<string | undefined>): string[] => [
  ...new Set(items.flatMap((item) => item || [])),
];

/** Each language once, the one with the most files first. */
export function stackOf(parts: readonly Part[], tree: TreeSample): string {
  const counts = countLanguages(ownPaths(tree));
  const declared = unique(parts.map(({ language }) => language));
  if (declared.length === 0) return byFileTypes(countLanguages(pathsBelow(tree, '')));
  const sources = [...counts].filter(([language]) => !INCIDENTAL.includes(language));
  const total = sources.reduce((sum, [, count]) => sum + count, 0);
  const common = sources.filter(([, count]) => count >= Math.max(MIN_FILES, total * MIN_SHARE));
  const filesIn = (language: string): number => counts.get(language) ?? 0;
  const languages = unique([...declared, ...common.map(([language]) => language)]).sort(
    (left, right) => filesIn(right) - filesIn(left),
  );
  // The two share their manifests and tools, so the commoner stands for both.
  const lesser = languages.filter((language) => /^(Type|Java)Script$/.test(language))[1];
  return listSome(
    languages
      .filter((language) => language !== lesser)
      .map((language) =>
        labelOf(
          language,
          parts.filter((part) => part.language === language),
        ),
      ),
    6,
  );
}

/** Of platforms that begin alike, such as `on .NET` and `on .NET 8`, the first that says more is kept. */
export function labelOf(language: string, parts: readonly Part[]): string {
  const platforms = unique(parts.map(({ platform }) => platform));
  const stem = (platform: string): string => platform.replace(/ [^a-z]*\d.*/i, '');
  const distinct = unique(platforms.map(stem))
    .filter((one, _, all) => !all.some((other) => other.endsWith(` ${one}`)))
    .map((one) => platforms.find((platform) => platform !== one && stem(platform) === one) ?? one);
  const joined = distinct.join(' and ').replace(/(?<=^with .*) and with /g, ' and ');
  return unique([language, parts.find(({ version }) => version)?.version, joined]).join(' ');
}

function byFileTypes(counts: ReadonlyMap<string, number>): string {
  const sources = [...counts].filter(([language]) => language !== 'Markdown');
  const common = sources.filter(([, count]) => count >= (sources[0]?.[1] ?? 0) * MIN_SHARE).slice(0, 4);
  return common.length > 0 ? `${common.map(([language]) => language).join(', ')} (by file types)` : '';
}

/** One line for each purpose. A package's command is left out when one above it does the same job. */
export function commandsOf(parts: readonly Part[]): string[] {
  return PURPOSES.flatMap((purpose) => {
    const able = parts.filter(({ commands }) => commands?.[purpose]);
    const covers = (leader: Part, part: Part): boolean =>
      leader.family === part.family &&
      (leader.isUmbrella && !part.isUmbrella
        ? true
        : isWithin(leader.folder, part.folder) && able.indexOf(leader) < able.indexOf(part));
    const ways = able
      .filter((part) => !able.some((leader) => covers(leader, part)))
      .map(({ commands, folder }) => codeSpan(commands?.[purpose] || '') + (folder && ` in ${codeSpan(`${folder}/`)}`));
    return ways.length > 0 ? [`${purpose}: ${listSome(ways, MAX_WAYS)}`] : [];
  });
}

/** Without the project's own packages, and with three or more of one npm scope as `@scope/*`. */
export function dependenciesOf(some: readonly Part[], all: readonly Part[]): string[] {
  const names = unique(some.flatMap(({ dependencies }) => dependencies ?? [])).filter(
    (name) => !all.some((part) => part.name === name),
  );
  const scopeOf = (name: string): string | undefined => /^@[^/]+\//.exec(name)?.[0];
  return unique(
    names.map((name) => {
      const scope = scopeOf(name);
      return scope && names.filter((other) => other.startsWith(scope)).length >= 3 ? `${scope}*` : name;
    }),
  );
}
