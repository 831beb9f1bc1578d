import { commonestOf } from '../languages.ts';
import { captures, type Place, type Reader } from './manifest.ts';

const LANGUAGES = ['Java', 'Kotlin', 'Scala'];

/** A module's wrapper lies in a folder above, and the manifest there gives the commands. */
function programOf(tool: string, wrapper: string, { beside, around }: Place): string | false {
  return beside.includes(wrapper) ? `./${wrapper}` : !around.includes(wrapper) && tool;
}

export const maven: Reader = (text, place) => {
  const program = programOf('mvn', 'mvnw', place);
  const own = text.replace(/<!--[\s\S]*?-->|<(dependencyManagement|build)>[\s\S]*?<\/\1>/g, '');
  return {
    language: commonestOf(LANGUAGES, place.below) ?? (text.includes('kotlin') ? 'Kotlin' : 'Java'),
    platform: 'with Maven',
    dependencies: captures(own, /<dependency>[\s\S]{0,300}?<artifactId>([^<$]+)</g),
    commands: program ? { Build: `${program} package`, Test: `${program} test` } : {},
  };
};

export const gradle: Reader = (text, place) => {
  const program = programOf('gradle', 'gradlew', place);
  const isAndroid = place.below.some((path) => path.endsWith('AndroidManifest.xml'));
  // Kotlin Multiplatform has a test task for each target, and none called `test`.
  const isMultiplatform = place.below.some((path) => path.endsWith('src/commonMain'));
  const build = isAndroid && !isMultiplatform ? 'assembleDebug' : 'build';
  return {
    language: commonestOf(LANGUAGES, place.below),
    platform: isMultiplatform ? 'Multiplatform with Gradle' : isAndroid ? 'on Android with Gradle' : 'with Gradle',
    dependencies: captures(text, /^\s*(?:implementation|api)[ (]+['"][^:'"]+:([^:'"]+)/gm),
    commands: program ? { Build: `${program} ${build}`, Test: !isMultiplatform && `${program} test` } : {},
  };
};

export const sbt: Reader = () => ({
  language: 'Scala',
  platform: 'with sbt',
  commands: { Build: 'sbt compile', Test: 'sbt test' },
});
