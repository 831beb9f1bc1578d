import { shellWord } from '../../../platform/text/phrases.ts';
import { captures, type Place, type Reader } from './manifest.ts';

export const PROJECT_FILE = /\.(cs|fs|vb)proj$/;
export const SOLUTION_FILE = /\.slnx?$/;

const LANGUAGES: Readonly<Record<string, string>> = { cs: 'C#', fs: 'F#', vb: 'Visual Basic' };
const TEST_RUNNER = /"(Microsoft\.NET\.Test\.Sdk|MSTest(\.Sdk[^"]*)?|TUnit|xunit(\.v3)?|NUnit)"|<IsTestProject>true/i;

/** The runner is often named in a shared Directory.Build.props, so the project's name counts too. */
function isTestProject(path: string, text: string): boolean {
  return TEST_RUNNER.test(text) || (text !== '' && /Tests\.\w+proj$/.test(path));
}

/** A project in the format of .NET Framework needs MSBuild, and `dotnet` cannot be relied on for it. */
function isOldFormat(text: string): boolean {
  return text.includes('<TargetFrameworkVersion>') && !/\bSdk=/.test(text);
}

/** `dotnet` refuses to choose between several files in one folder. */
function dotnet(verb: string, { beside, fileName }: Place): string {
  const isAlone = beside.filter((name) => PROJECT_FILE.test(name) || SOLUTION_FILE.test(name)).length === 1;
  return `dotnet ${verb}${isAlone ? '' : ` ${shellWord(fileName)}`}`;
}

export const solution: Reader = (text, place) => {
  const listed = captures(text, /"([^"\n]+\.(?:cs|fs|vb)proj)"/g).map((path) => path.replaceAll('\\', '/'));
  const paths = listed.length > 0 ? listed : place.below.filter((path) => PROJECT_FILE.test(path));
  const projects = paths
    .slice(0, 200)
    .map((path) => ({ path, text: place.read(path) }))
    .filter((one) => one.text !== '' || listed.length === 0);
  if (projects.length === 0 || projects.some((one) => isOldFormat(one.text))) return {};
  const hasTests = projects.some((one) => isTestProject(one.path, one.text));
  return { isUmbrella: true, commands: { Build: dotnet('build', place), Test: hasTests && dotnet('test', place) } };
};

export const dotnetProject: Reader = (text, place) => {
  const language = LANGUAGES[PROJECT_FILE.exec(place.fileName)?.[1] ?? ''];
  if (isOldFormat(text)) return { language, platform: 'on .NET Framework' };
  const settings = [text, ...place.readAround('Directory.Build.props')].join('\n');
  const version = /<TargetFramework>net(\d+)\.\d/.exec(settings)?.[1];
  const isTest = isTestProject(place.fileName, text);
  return {
    language,
    platform: `on .NET ${version ?? ''}`.trim(),
    dependencies: captures(text, /<PackageReference\s+Include="([^"]+)/g),
    commands: { Build: !isTest && dotnet('build', place), Test: isTest && dotnet('test', place) },
  };
};
