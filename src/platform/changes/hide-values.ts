import { visit } from 'jsonc-parser';

const HIDDEN = '"…"';
const ALWAYS_HIDDEN = ['env', 'headers'];

type Token = {
  readonly offset: number;
  readonly length: number;
  /** Its keys and its text. Absent if it may never be shown. */
  readonly identity?: string;
};

/**
 * Two versions of somebody else's JSON file, with only the values that differ left readable. A secret can be under
 * any key, so no pattern would find them all. Each line stays where it was.
 */
export function hideUnchangedValues(oldText: string, newText: string): [string, string] {
  const [oldTokens, newTokens] = [tokensOf(oldText), tokensOf(newText)];
  const gains = new Map<string | undefined, number>();
  for (const { identity } of oldTokens) gains.set(identity, (gains.get(identity) ?? 0) - 1);
  for (const { identity } of newTokens) gains.set(identity, (gains.get(identity) ?? 0) + 1);
  const isHidden = ({ identity }: Token): boolean => identity === undefined || gains.get(identity) === 0;
  return [hide(oldText, oldTokens.filter(isHidden)), hide(newText, newTokens.filter(isHidden))];
}

function tokensOf(text: string): Token[] {
  const tokens: Token[] = [];
  visit(text, {
    onComment: (offset, length) => void tokens.push({ offset, length }),
    onLiteralValue(value, offset, length, _line, _column, pathOf) {
      if (typeof value === 'boolean' || value === null) return;
      // Positions in lists are left out, since removing one entry moves all that follow.
      const keys = pathOf().filter((key) => typeof key === 'string');
      const isSecret = keys.some((key) => ALWAYS_HIDDEN.includes(key));
      tokens.push({ offset, length, identity: isSecret ? undefined : JSON.stringify([keys, value]) });
    },
  });
  return tokens;
}

function hide(text: string, tokens: readonly Token[]): string {
  let [result, copied] = ['', 0];
  for (const { offset, length } of tokens) {
    result += text.slice(copied, offset) + text.slice(offset, offset + length).replace(/[^\n]+/g, HIDDEN);
    copied = offset + length;
  }
  return result + text.slice(copied);
}
