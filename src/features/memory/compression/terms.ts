const COMMON = new Set(
  `add added already check correct correctly default existing file files includes issue name needed note returns var
  about after again also always another because been before being below between both cannot const could does done each else
  every export false first from function have here import instead into just later like make more most must need needs never
  none null only other over return same should since some still string such than that their them then there these they this
  those through true type under until used uses using very were what when where which while will with without would your
  para como mais pelo pela quando está esta este sobre entre pero dans pour avec nicht oder eine sind wird если только
  после через чтобы когда 使用 需要 可以 通过 进行 没有 一个 已经 如果 所有 必须 不要 する した して ない から ます 使う 場合 사용 있음 없음`.split(
    /\s+/,
  ),
);
const CODE_SPAN = /`([^`\n]+)`/g;
const NAME = /^[\p{L}_$@-][\p{L}\d_$@./-]{2,30}(?=\(|$)/u;
/** A name such as `placeOrder` or `cart_id` belongs to the project, while "update" could be in any section. */
const COMPOUND = /\p{Ll}\p{Lu}|\p{L}[_./]\p{L}/u;
const WITHOUT_SPACES = /[\p{sc=Han}\p{sc=Katakana}\p{sc=Hangul}]/u;

let segmenter: Intl.Segmenter | undefined;

function wordsIn(text: string): string[] {
  segmenter ??= new Intl.Segmenter(undefined, { granularity: 'word' });
  const words = WITHOUT_SPACES.test(text)
    ? Array.from(segmenter.segment(text), ({ segment }) => segment)
    : (text.match(/[\p{L}\p{M}\d_]+/gu) ?? []);
  return words.filter(
    (word) => /^\p{L}/u.test(word) && word.length >= (WITHOUT_SPACES.test(word) ? 2 : 4) && word.length < 30,
  );
}

/** The words that most of the texts use. Names from code count more, and the words of `known` not at all. */
export function keyTerms(texts: readonly string[], known: string, count: number): string[] {
  const skipped = new Set(wordsIn(known.toLowerCase()));
  const scores = new Map<string, { term: string; score: number }>();
  for (const text of texts) {
    const names = [...text.matchAll(CODE_SPAN)].flatMap(([, code = '']) => NAME.exec(code)?.[0] ?? []);
    const words = wordsIn(text.replace(/^\s*(```|~~~).*|\]\([^)\n]*\)|https?:\S+/gm, ' ').replace(CODE_SPAN, ' '));
    for (const term of new Set([...names, ...words])) {
      const key = term.toLowerCase();
      if (COMMON.has(key) || skipped.has(key)) continue;
      const weight = (names.includes(term) ? 1.5 : 1) * (COMPOUND.test(term) ? 3 : 1);
      const before = scores.get(key) ?? { term, score: 0 };
      scores.set(key, { ...before, score: before.score + weight });
    }
  }
  const ranked = [...scores.values()].sort((left, right) => right.score - left.score);
  const least = (ranked[0]?.score ?? 0) / 10;
  return ranked.flatMap(({ term, score }) => (score >= least ? [term] : [])).slice(0, count);
}
