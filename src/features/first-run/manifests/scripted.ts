import { asObject } from '../../../platform/json.ts';
import { captures, keysOf, named, type Reader } from './manifest.ts';

export const gemfile: Reader = (text, { beside, below, read }) => {
  const gemspec = read(beside.find((name) => name.endsWith('.gemspec')) ?? '');
  const gems = [
    ...captures(gemspec, /add_(?:runtime_)?dependency[ (]+['"]([^'"]+)/g),
    ...captures(text, /^gem +['"]([^'"]+)/gm),
  ];
  // An app keeps a Gemfile for its release tools.
  if (gems.length > 0 && gems.every((gem) => /^(fastlane|cocoapods|danger|xcpretty)/.test(gem))) return {};
  const isRails = below.includes('bin/rails');
  const minitest = isRails
    ? 'bin/rails test'
    : below.includes('bin/test')
      ? 'bin/test'
      : /TestTask|task :test\b/.test(read('Rakefile')) && 'bundle exec rake test';
  const uses = (gem: string): boolean => new RegExp(`['"]${gem}`).test(text + gemspec);
  return {
    language: 'Ruby',
    platform: isRails ? 'on Rails' : undefined,
    dependencies: gems,
    commands: {
      Test: uses('rspec') ? 'bundle exec rspec' : beside.includes('test') && minitest,
      Lint: uses('rubocop') && 'bundle exec rubocop',
      Run: below.includes('bin/dev') && 'bin/dev',
    },
  };
};

export const composer: Reader = (text, { beside }) => {
  const json = asObject(JSON.parse(text));
  const script = (name: string): string | false => keysOf(json.scripts).includes(name) && `composer ${name}`;
  const tools = keysOf(json['require-dev']);
  const runner = tools.includes('pestphp/pest')
    ? 'vendor/bin/pest'
    : tools.includes('phpunit/phpunit') && 'vendor/bin/phpunit';
  // Every Laravel app starts with the skeleton's name and description, and most keep them.
  const isSkeleton = json.name === 'laravel/laravel' || /^laravel\/.*starter-kit$/.test(String(json.name));
  return {
    language: 'PHP',
    platform: beside.includes('artisan') ? 'with Laravel' : undefined,
    ...(isSkeleton ? {} : named(json)),
    dependencies: keysOf(json.require).filter((name) => name.includes('/')),
    commands: { Test: script('test') || runner, Lint: script('lint'), Run: script('dev') },
  };
};

export const mix: Reader = (text, { beside }) => ({
  language: 'Elixir',
  dependencies: captures(text, /^[^#\n]*?\{:(\w+), *"(?![^}\n]*only:)/gm),
  commands: { Test: (beside.includes('test') || text.includes('apps_path:')) && 'mix test' },
});

export const pubspec: Reader = (text, { beside, below }) => {
  const packagesIn = (section: string): string[] =>
    captures(new RegExp(`^${section}:.*\\n((?:[ #].*\\n|\\n)*)`, 'm').exec(text)?.[1] ?? '', /^ {2}(\w+):/gm);
  const field = (key: string): string | undefined =>
    new RegExp(`^${key}: *["']?([^"'>|\\n].*?)["']? *$`, 'm').exec(text)?.[1];
  const isFlutter = /^\s+sdk: *["']?flutter\b/m.test(text);
  const dartTest = packagesIn('dev_dependencies').includes('test') && 'dart test';
  return {
    language: 'Dart',
    platform: isFlutter ? 'with Flutter' : undefined,
    name: field('name'),
    description: field('description'),
    dependencies: packagesIn('dependencies').filter((name) => name !== 'flutter'),
    commands: {
      Test: isFlutter ? beside.includes('test') && 'flutter test' : dartTest,
      Run: isFlutter && below.includes('lib/main.dart') && 'flutter run',
    },
  };
};

/** A Makefile or a justfile. A recipe of just may take parameters, as long as they have defaults. */
export function taskRunner(program: string): Reader {
  return (text) => {
    const target = (name: string): string | false =>
      new RegExp(`^@?${name}(?: +(?:\\*\\w+|\\w+=\\S+))* *:(?!=)`, 'm').test(text) && `${program} ${name}`;
    return {
      commands: {
        Build: target('build'),
        Test: target('test'),
        Lint: target('lint'),
        Run: target('dev') || target('run'),
      },
    };
  };
}
