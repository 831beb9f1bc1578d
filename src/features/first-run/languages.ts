import { extname } from 'node:path';

const ENDINGS: Readonly<Record<string, string>> = {
  TypeScript: 'ts tsx mts cts',
  JavaScript: 'js jsx mjs cjs',
  Python: 'py',
  Go: 'go',
  Rust: 'rs',
  Java: 'java',
  Kotlin: 'kt',
  Scala: 'scala',
  Clojure: 'clj cljs',
  Ruby: 'rb',
  PHP: 'php',
  C: 'c',
  'C++': 'cc cpp cxx hpp ino',
  'C#': 'cs',
  'F#': 'fs',
  Swift: 'swift',
  Dart: 'dart',
  Elixir: 'ex exs',
  Erlang: 'erl',
  Elm: 'elm',
  Haskell: 'hs',
  OCaml: 'ml',
  Zig: 'zig',
  Julia: 'jl',
  R: 'r',
  Lua: 'lua',
  GDScript: 'gd',
  Solidity: 'sol',
  Nix: 'nix',
  Terraform: 'tf',
  PowerShell: 'ps1',
  Shell: 'sh',
  SQL: 'sql',
  HTML: 'html',
  Markdown: 'md',
};
const BY_ENDING = new Map(
  Object.entries(ENDINGS).flatMap(([language, endings]) =>
    endings.split(' ').map((ending) => [`.${ending}`, language]),
  ),
);

/** Nearly every project has some of these, whatever it is written in. */
export const INCIDENTAL = ['Shell', 'SQL', 'HTML', 'Markdown'];

/** How many files each language has, the most first. Settings such as `vite.config.js` do not count. */
export function countLanguages(paths: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>();
  // Both use `.m`, but only Objective-C comes with Apple's project files.
  const dotM = paths.some((path) => /\.(xcodeproj|podspec|plist)$/.test(path)) ? 'Objective-C' : 'MATLAB';
  for (const path of paths) {
    const language = path.endsWith('.m') ? dotM : BY_ENDING.get(extname(path).toLowerCase());
    if (language && !/\.(config|min|d)\.\w+$/.test(path)) counts.set(language, (counts.get(language) ?? 0) + 1);
  }
  return new Map([...counts].sort((left, right) => right[1] - left[1]));
}

export function commonestOf(languages: readonly string[], paths: readonly string[]): string | undefined {
  return [...countLanguages(paths).keys()].find((language) => languages.includes(language));
}
