import { parse as parseToml } from 'smol-toml';
import { asObject } from '../../../platform/json.ts';
import { commonestOf } from '../languages.ts';
import { captures, keysOf, named, type Reader } from './manifest.ts';

export const cargo: Reader = (text) => {
  const toml = parseToml(text);
  return {
    language: 'Rust',
    ...named(asObject(toml.package)),
    dependencies: keysOf(toml.dependencies, asObject(toml.workspace).dependencies),
    commands: { Build: 'cargo build', Test: `cargo test${toml.workspace ? ' --workspace' : ''}` },
  };
};

export const goModule: Reader = (text) => ({
  language: 'Go',
  version: captures(text, /^go +(\S+)/gm)[0],
  name: captures(text, /^module +(\S+)/gm)[0],
  dependencies: captures(text, /^(?:require)?[ \t]+(\S+\.\S+) v\S+$/gm),
  commands: { Build: 'go build ./...', Test: 'go test ./...' },
});

export const swiftPackage: Reader = (text) => {
  // `swift build` builds for the machine that it runs on.
  const isForPhonesOnly = text.includes('.iOS(') && !text.includes('.macOS(');
  return {
    language: 'Swift',
    dependencies: captures(text, /^\s*\.package\(\s*(?:name:[^,]*,\s*)?url: *"[^"]*\/([\w-]+)/gm),
    commands: isForPhonesOnly ? {} : { Build: 'swift build', Test: text.includes('.testTarget') && 'swift test' },
  };
};

/** `xcodebuild` needs a scheme and a destination, which the project does not settle. */
export const xcodeProject: Reader = (_, { below }) => ({
  language: commonestOf(['Swift', 'Objective-C'], below),
  platform: 'with Xcode',
});

export const cmake: Reader = (text, { below }) => {
  const language = commonestOf(['C', 'C++'], below);
  if (/IDF_PATH.*project\.cmake/.test(text))
    return { language, platform: 'with ESP-IDF', commands: { Build: 'idf.py build' } };
  const standsAlone = /^\s*project\s*\(/im.test(text) && !/find_package\((Zephyr|catkin|ament_cmake)\b/.test(text);
  // An indented line is inside an `if`, so the tests may be off by default.
  const hasTests = /^(enable_testing\s*\(|include\s*\(CTest)/im.test(text);
  return {
    language,
    platform: 'with CMake',
    dependencies: captures(text, /^\s*find_package\((?!Threads|PkgConfig)(\w+)[^)]*REQUIRED/gm),
    commands: standsAlone
      ? { Build: 'cmake -B build && cmake --build build', Test: hasTests && 'ctest --test-dir build' }
      : {},
  };
};

export const platformio: Reader = (_, { below }) => ({
  language: commonestOf(['C', 'C++'], below),
  platform: 'with PlatformIO',
  commands: { Build: 'pio run' },
});

export const zig: Reader = (text) => ({
  language: 'Zig',
  commands: { Build: 'zig build', Test: text.includes('.step("test"') && 'zig build test' },
});
