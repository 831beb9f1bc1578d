const USUAL_TOKENS = 200_000;
const LARGE_TOKENS = 1_000_000;
const LARGE_MODEL = /\[1m\]|claude-opus-[5-9]\b/;

/** A transcript does not record the window's size. It is the usual one, unless the model or the use shows otherwise. */
export function contextWindowOf(model = '', usedTokens = 0): number {
  return usedTokens > USUAL_TOKENS || LARGE_MODEL.test(model) ? LARGE_TOKENS : USUAL_TOKENS;
}
