const ASKS =
  /^(?:(?:hey|hi|so|and|ok|quick question)\W+)*(what|which|where|when|why|who|how|is|are|was|were|does|did|do (?:we|you|i)|explain|tell me|show me|remind me)\b/i;
const POLITE_ORDER = /\b(?:can|could|would|will) (?:you|u) (?!(?:please )?(?:explain|tell|show|remind)\b)/i;

/** It asks for an answer. "Could you add a test?" asks for work. */
export function isQuestion(text: string): boolean {
  return (/[?？؟]\s*$/.test(text) || (text.length < 200 && ASKS.test(text))) && !POLITE_ORDER.test(text);
}

const CONTINUES =
  /^(?:(?:ok(?:ay)?|please|pls|now|let'?s|can (?:you|we)|hi|hey)\W+)*(?:continue|resume|carry on|go on|keep going|proceed|pick (?:it |this )?up|where (?:were we|did we (?:stop|leave off))|what'?s next|weiter(?:machen)?|mach weiter|contin[uú][ae]r?z?|продолж\S+|继续|繼續|続けて|続き|계속)(.*)$/i;
const EARLIER_WORK =
  /\b(?:with|on|from|where|we|you|i|left|off|stopped|were|was|the|our|your|my|last|previous|earlier|yesterday|session|time|work(?:ing)?|task|plan|handoff|next|steps?|it|that|this|please|pls|doing|what)\b|を|から|お願いします|ください/gi;

/** "Continue where we left off" points at earlier work without saying what it was. */
export function asksToContinue(text: string): boolean {
  const rest = text.length <= 100 ? CONTINUES.exec(text.replaceAll('’', "'"))?.[1] : undefined;
  return rest !== undefined && !/[a-z0-9\u00c0-\u1fff\u3040-\ud7af]{2}/i.test(rest.replace(EARLIER_WORK, ''));
}
