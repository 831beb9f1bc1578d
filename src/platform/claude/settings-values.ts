import { asObject, isObject, type JsonObject } from '../json.ts';

type Kind = readonly [expected: string, fits: (value: unknown) => boolean];

const PERMISSION_MODES = ['default', 'manual', 'acceptEdits', 'plan', 'auto', 'dontAsk', 'bypassPermissions'];

const TEXT: Kind = ['a string', (value) => typeof value === 'string'];
const FLAG: Kind = ['true or false', (value) => typeof value === 'boolean'];
const LIST: Kind = ['a list', Array.isArray];
const OBJECT: Kind = ['an object', isObject];

/** The settings that Claude Code is known to reject a file for. It forgives some others, such as `hooks`. */
const KINDS: Readonly<Record<string, Kind>> = {
  alwaysThinkingEnabled: FLAG,
  apiKeyHelper: TEXT,
  autoMemoryDirectory: TEXT,
  autoMemoryEnabled: FLAG,
  claudeMdExcludes: LIST,
  cleanupPeriodDays: ['a whole number, 1 or more', (value) => Number.isInteger(value) && Number(value) > 0],
  companyAnnouncements: LIST,
  disableAllHooks: FLAG,
  enableAllProjectMcpServers: FLAG,
  enabledPlugins: OBJECT,
  env: OBJECT,
  includeCoAuthoredBy: FLAG,
  language: TEXT,
  model: TEXT,
  outputStyle: TEXT,
  permissions: OBJECT,
  'permissions.additionalDirectories': LIST,
  'permissions.allow': LIST,
  'permissions.ask': LIST,
  'permissions.defaultMode': [
    `one of ${PERMISSION_MODES.join(', ')}`,
    (value) => PERMISSION_MODES.includes(value as string),
  ],
  'permissions.deny': LIST,
  plansDirectory: TEXT,
  respectGitignore: FLAG,
  sandbox: OBJECT,
  'sandbox.enabled': FLAG,
  spinnerTipsEnabled: FLAG,
  statusLine: [
    'an object with "type": "command" and a "command"',
    (value) => asObject(value).type === 'command' && typeof asObject(value).command === 'string',
  ],
};

export type WrongValue = { readonly key: string; readonly expected: string; readonly drop: () => void };

export function wrongValues(values: JsonObject, prefix = ''): WrongValue[] {
  return Object.entries(values).flatMap(([name, value]): WrongValue[] => {
    const key = prefix + name;
    const kind = Object.hasOwn(KINDS, key) && !name.includes('.') ? KINDS[key] : undefined;
    if (!kind) return [];
    const [expected, fits] = kind;
    if (!fits(value)) return [{ key, expected, drop: () => void delete values[name] }];
    return isObject(value) ? wrongValues(value, `${key}.`) : [];
  });
}
