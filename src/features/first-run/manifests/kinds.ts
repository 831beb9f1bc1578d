import { commonestOf } from '../languages.ts';
import { cargo, cmake, goModule, platformio, swiftPackage, xcodeProject, zig } from './compiled.ts';
import { dotnetProject, PROJECT_FILE, SOLUTION_FILE, solution } from './dotnet.ts';
import { denoJson, packageJson } from './javascript.ts';
import { gradle, maven, sbt } from './jvm.ts';
import type { Reader } from './manifest.ts';
import { olderManifest, pyproject, requirements } from './python.ts';
import { composer, gemfile, mix, pubspec, taskRunner } from './scripted.ts';

/** Within a family, the commands of a manifest stand for those of the manifests below it and after it. */
export type ManifestKind = readonly [family: string, fileName: RegExp, reader: Reader];

const godot: Reader = (_, { below }) => ({ language: commonestOf(['GDScript', 'C#'], below), platform: 'with Godot' });
const unity: Reader = (_, { beside }) => (beside.includes('Assets') ? { language: 'C#', platform: 'with Unity' } : {});

/** Tasks come first, since a project that has them means them to be used. */
export const MANIFEST_KINDS: readonly ManifestKind[] = [
  ['tasks', /^[Jj]ustfile$/, taskRunner('just')],
  ['tasks', /^Makefile$/, taskRunner('make')],
  ['php', /^composer\.json$/, composer],
  ['ruby', /^Gemfile$/, gemfile],
  ['javascript', /^package\.json$/, packageJson],
  ['deno', /^deno\.jsonc?$/, denoJson],
  ['python', /^pyproject\.toml$/, pyproject],
  ['python', /^(setup\.py|Pipfile)$/, olderManifest],
  ['python', /^requirements[\w-]*\.txt$/, requirements],
  ['rust', /^Cargo\.toml$/, cargo],
  ['go', /^go\.mod$/, goModule],
  ['maven', /^pom\.xml$/, maven],
  ['gradle', /^(build|settings)\.gradle(\.kts)?$/, gradle],
  ['sbt', /^build\.sbt$/, sbt],
  ['elixir', /^mix\.exs$/, mix],
  ['dart', /^pubspec\.yaml$/, pubspec],
  ['swift', /^Package\.swift$/, swiftPackage],
  ['xcode', /\.xcodeproj$/, xcodeProject],
  ['dotnet', SOLUTION_FILE, solution],
  ['dotnet', PROJECT_FILE, dotnetProject],
  ['unity', /^ProjectSettings$/, unity],
  ['godot', /^project\.godot$/, godot],
  ['cmake', /^CMakeLists\.txt$/, cmake],
  ['platformio', /^platformio\.ini$/, platformio],
  ['zig', /^build\.zig$/, zig],
];
