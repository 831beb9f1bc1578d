import { clearPatterns, loosePatterns, type SecretPattern } from './secret-patterns.ts';

const MASK = '[masked]';

/** Nearly all text has none of these, which spares compiling and running every pattern. */
const HINT =
  /pass|pw\b|pwd|secret|token|key|cred|auth|cookie|bearer|basic |:\/\/|@|A[KS]IA|sk-|xox|SG\.|eyJ| -[puUaPwkN]|psk|salt|pepper|net use| \/p:|mnemonic|phrase|(?:recovery|backup) code|pin\W{1,5}(?:is )?\d{4}|sudo -S|securestring|rabbitmqctl|--user|(log|sign)(ged)?[ -]?in|identified|kennwort|contraseña|senha|пароль|密|口令|パスワード|トークン|비밀번호|:\d{4,5}:|[\w+/-]{20}/i;

const KEY_BODY = /[A-Za-z0-9+/]{20}/;
const SAMPLE_KEY = /example|x{6}|your[_-]|^sk-([a-z]+-)+[a-z]*\d{0,3}$/i;
const NO_LITERAL =
  /[\\]|^[A-Za-z]:\/|\.(json|ya?ml|env|txt|pem|key|toml|[jt]s|py)\W*$|[^ -~]|^[A-Z][A-Z0-9]*(_[A-Z0-9]+)+\W*$/;
const THROWAWAY =
  /test|demo|dummy|fake|sample|insecure|change.?me|^(dev|local|my)?[_-]?(postgres|admin|root|guest|user|pass(word)?|secret|dev)[_-]?\d*\W?$|^(abc)?123\d*$/i;
const LOCAL_HOST = /^(localhost|127\.0\.0\.1|0\.0\.0\.0|host|example\.com)\b/;

// Made on first use, because most hook runs never get past the hint.
let clear: SecretPattern[] | undefined;
let all: SecretPattern[] | undefined;

function patternsFor(text: string, which: 'clear' | 'all'): readonly SecretPattern[] {
  if (!HINT.test(text)) return [];
  clear ??= clearPatterns();
  if (which === 'clear') return clear;
  all ??= [...clear, ...loosePatterns()];
  return all;
}

/** `line` counts from 1. */
export type SecretPlace = { readonly kind: string; readonly line: number };

/** For refusing to share a text. It passes over no match, but takes only the clear forms. */
export function locateSecret(text: string): SecretPlace | undefined {
  return locate(text, 'clear', () => true);
}

/** Strict, for a warning that nobody asked for: samples and the logins of a local test set-up are passed over. */
export function locateLikelySecret(text: string): SecretPlace | undefined {
  return locate(text, 'clear', (kind, { 0: whole, groups, index }) => {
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

function locate(
  text: string,
  which: 'clear' | 'all',
  counts: (kind: string, match: RegExpExecArray) => boolean,
): SecretPlace | undefined {
  for (const { kind, pattern, accepts } of patternsFor(text, which)) {
    const match = [...text.matchAll(pattern)].find(
      (one) => (accepts?.(one.groups?.value ?? '') ?? true) && counts(kind, one),
    );
    if (match) return { kind, line: text.slice(0, match.index).split('\n').length };
  }
  return undefined;
}

/** For choosing between the repository and a private place, so it errs towards seeing a secret. Returns its kind. */
export function findSecret(text: string): string | undefined {
  return locate(text, 'all', () => true)?.kind;
}

/** With `keepsLines`, a secret of several lines becomes as many masks, so that line numbers still hold. */
export function maskSecrets(text: string, keepsLines = false): string {
  let masked = text;
  for (const { pattern, accepts } of patternsFor(text, 'all')) {
    let [result, copied] = ['', 0];
    for (const { 0: whole, groups, index, indices } of masked.matchAll(pattern)) {
      const value = groups?.value ?? whole;
      if (accepts && !accepts(value)) continue;
      const start = indices?.groups?.value?.[0] ?? index + whole.lastIndexOf(value);
      result += masked.slice(copied, start) + (keepsLines ? value.replace(/.+/g, MASK) : MASK);
      copied = start + value.length;
    }
    masked = result + masked.slice(copied);
  }
  return masked;
}

/** A copy of plain data with every text in it masked. */
export function maskAll<Value>(value: Value): Value {
  return JSON.parse(JSON.stringify(value), (_, part) => (typeof part === 'string' ? maskSecrets(part) : part));
}
