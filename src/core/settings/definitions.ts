import { WsError } from '../../platform/errors.ts';
import { parseObject } from '../../platform/json.ts';

type Definition<Value> = {
  readonly default: Value;
  readonly description: string;
  /** What a valid value looks like, for error messages. */
  readonly expected: string;
  readonly accepts: (value: unknown) => boolean;
  /** A project's ws.json can come from a clone, so for some settings it is ignored, or may only say `true`. */
  readonly project?: 'never' | 'only-on';
};

type Extras = Pick<Definition<unknown>, 'project'>;

function count(value: number, [min, max]: [number, number], description: string, extras?: Extras): Definition<number> {
  const accepts = (given: unknown): boolean => Number.isInteger(given) && Number(given) >= min && Number(given) <= max;
  return { default: value, description, expected: `a whole number from ${min} to ${max}`, accepts, ...extras };
}

function flag(description: string, extras?: Extras): Definition<boolean> {
  const accepts = (given: unknown): boolean => typeof given === 'boolean';
  return { default: false, description, expected: 'true or false', accepts, ...extras };
}

function encoding(description: string): Definition<string> {
  const accepts = (given: unknown): boolean => {
    try {
      return given === 'auto' || (typeof given === 'string' && !new TextDecoder(given).encoding.startsWith('utf'));
    } catch {
      return false;
    }
  };
  return { default: 'auto', description, expected: '"auto" or a code page such as windows-1251 or shift_jis', accepts };
}

function text(description: string, extras?: Extras): Definition<string> {
  return { default: '', description, expected: 'a text', accepts: (given) => typeof given === 'string', ...extras };
}

function list(description: string, choices?: readonly string[], extras?: Extras): Definition<readonly string[]> {
  const accepts = (given: unknown): boolean =>
    Array.isArray(given) && given.every((item) => typeof item === 'string' && (choices?.includes(item) ?? true));
  const expected = choices ? `a list from ${choices.join(', ')}` : 'a JSON list of texts, such as ["npm test"]';
  return { default: [], description, expected, accepts, ...extras };
}

export const TOOL_SETS = ['workspace', 'knowledge', 'code', 'gate'] as const;

const DAYS: [number, number] = [1, 3650];
const LINES: [number, number] = [10, 1000];
const SIZE: [number, number] = [1000, 250_000];

export const DEFINITIONS = {
  'memory.compressAtLines': count(180, LINES, 'Compression is due past this many lines'),
  'memory.compressAtSize': count(22_500, SIZE, 'Compression is due past this many characters'),
  'memory.targetLines': count(135, LINES, 'Compression leaves at most this many lines'),
  'memory.targetSize': count(17_000, SIZE, 'Compression leaves at most this many characters'),
  'memory.privateContext': flag('Compress into the memory folder, not into the repository', { project: 'only-on' }),
  'plans.staleDays': count(10, DAYS, 'A plan is stale, or no longer live, after this many days untouched'),
  'plans.folders': {
    ...list('More folders that hold plans, from the top of the project'),
    expected: 'a JSON list of folders, such as ["work/plans"]',
  },
  'housekeeping.keepDays': count(10, DAYS, '"Keep" silences a finding for this many days'),
  'session.staleDays': count(7, DAYS, 'The status warns when the last session is older than this many days'),
  'checkpoint.clearOnResume': flag('Resuming a checkpoint clears it'),
  'history.keepDays': count(90, DAYS, 'A change can be undone for this many days', { project: 'never' }),
  'mcp.toolSets': list('MCP tool sets that "mcp --tools auto" lists even if the project does not use them', TOOL_SETS),
  'mcp.disabledToolSets': list(`MCP tool sets to leave out, of ${TOOL_SETS.join(', ')}`, TOOL_SETS),
  'claude.command': {
    ...text('What starts Claude Code: a program and its arguments, run without a shell', { project: 'never' }),
    default: 'claude',
  },
  'commands.allowed': list('The exact commands that an agent may run as evidence or in the repair loop', undefined, {
    project: 'never',
  }),
  'commands.repair': text('What the repair loop runs to fix a failure. It gets the report on stdin', {
    project: 'never',
  }),
  'commands.timeoutSeconds': count(300, [1, 86_400], 'Each such command is ended after this many seconds', {
    project: 'never',
  }),
  'files.followSymlinks': flag('Follow symlinks that lead out of the workspace', { project: 'never' }),
  'files.legacyEncoding': encoding('The code page of files that are not Unicode; "auto" accepts Western text only'),
} as const;

export type SettingKey = keyof typeof DEFINITIONS;
export type Settings = { readonly [Key in SettingKey]: (typeof DEFINITIONS)[Key]['default'] };
export type SettingValue = Settings[SettingKey];

export const SETTING_KEYS = Object.keys(DEFINITIONS) as SettingKey[];
export const SETTINGS_VERSION = 1;

export function settingKey(name: string): SettingKey {
  const key = SETTING_KEYS.find((known) => known.toLowerCase() === name.toLowerCase());
  if (key) return key;
  throw new WsError('usage', `There is no setting "${name}"`, `The settings are: ${SETTING_KEYS.join(', ')}.`);
}

/** A value as typed on the command line. */
export function parseSetting(key: SettingKey, text: string): SettingValue {
  const value = [
    text,
    parseObject(`{"value":${text}}`)?.value,
    text.startsWith('[') ? undefined : text.split(',').filter(Boolean),
  ].find(DEFINITIONS[key].accepts);
  if (value !== undefined) return value as SettingValue;
  throw new WsError('usage', `${key} must be ${DEFINITIONS[key].expected}, not "${text}"`);
}

export function mayProjectSet(key: SettingKey, value: unknown): boolean {
  const { project } = DEFINITIONS[key];
  return project === undefined || (project === 'only-on' && value === true);
}
