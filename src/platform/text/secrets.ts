type SecretPattern = {
  readonly kind: string;
  /** The group `value`, where there is one, is the secret; the rest of the match is its context. */
  readonly pattern: RegExp;
  readonly accepts?: (value: string) => boolean;
};

const PLACEHOLDER =
  /^[$<{%*[(]|\.\.\.|…|x{4,}|\*{3,}|^your|example|placeholder|redacted|changeme|^(pass(word)?|secret|token|string|required|optional|null|none|true|false|undefined)$/i;
const CODE_OR_PATH = /^[A-Za-z_]+(\.[A-Za-z_]\w*)+$|^[A-Z]+(_[A-Z0-9]+)+$|^[~.]{0,2}\/|^https?:|[(<[]/;

const isRealValue = (value: string): boolean => !PLACEHOLDER.test(value);
const isLiteral = (value: string): boolean => isRealValue(value) && !CODE_OR_PATH.test(value);
const looksRandom = (value: string): boolean => isLiteral(value) && /\d/.test(value) && /[a-z]/i.test(value);

const PASSWORD_KEY = '(?:password|passwd|passphrase|[_-]pwd|[_-]pass)';
const TOKEN_KEY = '(?:secret|token|(?:api|access|private|secret)[_ -]?key(?:[_-]base)?|credentials?)';
const ASSIGNED = String.raw`["'*\x60]{0,2} ?[:=]\*{0,2} {0,3}["'\x60]?`;
const VALUE = String.raw`[^\s"'\x60,;&]`;

const PATTERNS: readonly SecretPattern[] = [
  { kind: 'private key', pattern: /-----BEGIN [A-Z ]*PRIVATE KEY[A-Z ]*-----[\s\S]*?(?:-----END [A-Z ]*-----|$)/g },
  { kind: 'AWS key', pattern: /\b(?:AKIA|ASIA)[A-Z0-9]{16}\b/g },
  { kind: 'GitHub token', pattern: /\b(?:gh[pousr]_[A-Za-z0-9]{20,}|github_pat_\w{20,})/g },
  { kind: 'GitLab token', pattern: /\bglpat-[\w-]{20,}/g },
  { kind: 'API key', pattern: /\bsk-(?:ant-[\w-]{16,}|(?=[\w-]{0,40}[A-Z0-9])[\w-]{20,})/g },
  { kind: 'Stripe key', pattern: /\b(?:[sr]k_(?:live|test)|whsec)_[A-Za-z0-9]{16,}/g },
  { kind: 'Slack token', pattern: /\bxox[abeprs]-[\w-]{10,}|hooks\.slack\.com\/services\/[\w/]{20,}/g },
  { kind: 'Google key', pattern: /\b(?:AIza[\w-]{30,}|ya29\.[\w-]{20,})/g },
  { kind: 'package token', pattern: /\b(?:npm_[A-Za-z0-9]{30,}|hf_[A-Za-z0-9]{30,}|pypi-[\w-]{40,})/g },
  { kind: 'SendGrid key', pattern: /\bSG\.[\w-]{16,}\.[\w-]{16,}/g },
  { kind: 'JSON web token', pattern: /(?<![\w-])eyJ[\w-]{8,}\.[\w-]{8,}\.[\w-]{8,}/g },
  { kind: 'password in a URL', pattern: /:\/\/[^\s:/@]{0,200}:(?<value>[^\s/]{1,200})@/g, accepts: isRealValue },
  { kind: 'access token', pattern: /\b(?:Bearer|Basic) (?<value>[\w.~+/=-]{16,})/g, accepts: looksRandom },
  {
    kind: 'password',
    pattern: new RegExp(String.raw`${PASSWORD_KEY}["']? ?[:=] ?(["'])(?<value>[^"'\n]{4,200})\1`, 'gi'),
    accepts: isRealValue,
  },
  { kind: 'password', pattern: new RegExp(`${PASSWORD_KEY}=(?<value>${VALUE}{4,})`, 'gi'), accepts: isLiteral },
  {
    kind: 'password',
    pattern: new RegExp(`${PASSWORD_KEY}(?:${ASSIGNED}| is | )(?<value>${VALUE}{6,})`, 'gi'),
    accepts: looksRandom,
  },
  { kind: 'token', pattern: new RegExp(`${TOKEN_KEY}${ASSIGNED}(?<value>${VALUE}{12,})`, 'gi'), accepts: looksRandom },
];

/** These match too many harmless values to warn about, but masking a harmless value costs little. */
const ALSO_MASKED: readonly SecretPattern[] = [
  String.raw`(?:${PASSWORD_KEY}|${TOKEN_KEY}|_key)\w{0,20}["']?=["']?(?<value>${VALUE}{4,})`,
  String.raw`(?:${PASSWORD_KEY}|${TOKEN_KEY})["']? ?[:=] ?["'](?<value>[^"'\n]{4,200})`,
  `(?:${PASSWORD_KEY} ?[:=]|--password) (?<value>${VALUE}{4,})`,
  String.raw`\bcurl .{0,200}(?:-u|--user) ["']?[^\s:]{1,100}:(?<value>${VALUE}+)`,
].map((source) => ({ kind: 'password', pattern: new RegExp(source, 'gi'), accepts: isLiteral }));

/** Nearly all text has none of these, which spares compiling and running every pattern. */
const HINT =
  /pass|pwd|secret|token|key|credential|bearer|basic |curl |:\/\/|A[KS]IA|gh[pousr]_|github_pat|glpat|sk-|[sr]k_|whsec|xox|slack|AIza|ya29|npm_|hf_|pypi-|SG\.|eyJ/i;

const KEY_BODY = /[A-Za-z0-9+/]{20}/;
const SAMPLE_KEY = /example|x{6}|your[_-]|^sk-([a-z]+-)+[a-z]*\d{0,3}$/i;
const NO_LITERAL =
  /[\\]|^[A-Za-z]:\/|\.(json|ya?ml|env|txt|pem|key|toml|[jt]s|py)\W*$|[^ -~]|^[A-Z][A-Z0-9]*(_[A-Z0-9]+)+\W*$/;
const THROWAWAY =
  /test|demo|dummy|fake|sample|insecure|change.?me|^(dev|local|my)?[_-]?(postgres|admin|root|guest|user|pass(word)?|secret|dev)[_-]?\d*\W?$|^(abc)?123\d*$/i;
const LOCAL_HOST = /^(localhost|127\.0\.0\.1|0\.0\.0\.0|host|example\.com)\b/;

/** `line` counts from 1. */
export type SecretPlace = { readonly kind: string; readonly line: number };

/** Eager, for deciding what may be shared. */
export function locateSecret(text: string): SecretPlace | undefined {
  return locate(text, () => true);
}

/** Strict, for a warning that nobody asked for: samples and the logins of a local test set-up are passed over. */
export function locateLikelySecret(text: string): SecretPlace | undefined {
  return locate(text, (kind, { 0: whole, groups, index }) => {
    const value = groups?.value;
    if (value === undefined) return kind === 'private key' ? KEY_BODY.test(whole) : !SAMPLE_KEY.test(whole);
    if (NO_LITERAL.test(value) || THROWAWAY.test(value)) return false;
    if (kind === 'password in a URL')
      return !LOCAL_HOST.test(text.slice(index + whole.length, index + whole.length + 40));
    return kind === 'password' ? !/^[a-z]+([ _-][a-z]+)+$/i.test(value) : !isWords(value);
  });
}

function isWords(value: string): boolean {
  return value
    .split(/[-_.:/+]/)
    .every((part) => /^([A-Z]?[a-z]+){1,4}\d{0,3}$|^[A-Z]{0,6}\d{0,4}$/.test(part) && part.length < 20);
}

function locate(text: string, counts: (kind: string, match: RegExpExecArray) => boolean): SecretPlace | undefined {
  for (const { kind, pattern, accepts } of HINT.test(text) ? PATTERNS : []) {
    const match = [...text.matchAll(pattern)].find(
      (one) => (accepts?.(one.groups?.value ?? '') ?? true) && counts(kind, one),
    );
    if (match) return { kind, line: text.slice(0, match.index).split('\n').length };
  }
  return undefined;
}

export function findSecret(text: string): string | undefined {
  return locateSecret(text)?.kind;
}

export function maskSecrets(text: string): string {
  if (!HINT.test(text)) return text;
  let masked = text;
  for (const { pattern, accepts } of [...PATTERNS, ...ALSO_MASKED]) {
    for (const match of [...masked.matchAll(pattern)].reverse()) {
      const value = match.groups?.value ?? match[0];
      if (accepts && !accepts(value)) continue;
      const start = match.index + match[0].lastIndexOf(value);
      masked = `${masked.slice(0, start)}[masked]${masked.slice(start + value.length)}`;
    }
  }
  return masked;
}
