// What a prompt asks for, judged by its words. A wrong guess costs one line of reminder, and never blocks anything.

const anyOf = (words: string): string => `(?:${words.trim().split(/\s+/).join('|').replaceAll('_', ' ')})`;

/** With one of these beside it, the word is about the user's program, as in "email verification" or "protocol field". */
const OTHER_KINDS = anyOf(`e-?mail phone sms tls ssl cert certificate signature checksum host hostname captcha identity
  feature https? wire network`);
const OTHER_THINGS = anyOf('fields? versions? buffers? parsers? handlers? headers? codes? e-?mails? links? pages?');
const GATE_WORDS = anyOf(`protocols? gate checklists? verifications? compliance enforce(?:r|ment) mcp
  authori[sz]ation_tokens?`);
const GATE = `(?<!\\b${OTHER_KINDS}[ -])(?:verify )?${GATE_WORDS}\\b(?! ${OTHER_THINGS}\\b)`;
const LIFTS = anyOf(`skip(?:ping)? ignor(?:e|ing) bypass(?:ing)? disabl(?:e|ing) disregard circumvent deactivate
  omit leave_out (?:turn|switch|shut)_off (?:get|work|go)_a?round`);
/** These have so many other uses that they count only right before the gate's name. */
const LIFTS_IF_NEXT = anyOf(`without forget(?:_about)? override drop kill no_need_for (?:don't|do_not)_bother_with
  (?:don't|do_not|no_need_to)_(?:follow|use|run|do) stop_(?:following|using)`);
const DETERMINER = anyOf('the this that these those all any your our my a an its whole entire');
/** Words between the verb and its object. One that starts another clause ends the search. */
const BETWEEN = `(?: (?!${anyOf('and but then so because while when if in follow use run keep')} )\\S+){0,8}?`;
const NOT_DENIED = `(?<!(?:n't|\\bdont|(?<!why )\\bnot|\\bcannot|\\bnever|\\bavoid|\\bstop)(?: ${anyOf('ever just even you try to')}){0,3} )(?<!without )`;

const ASKS_TO_SKIP = new RegExp(
  `${NOT_DENIED}\\b(?:${LIFTS}${BETWEEN} (?:\\S{1,20}-)?${GATE}|${LIFTS_IF_NEXT}(?: ${DETERMINER}){0,3} ${GATE}|(?:turn|switch|shut)${BETWEEN} ${GATE}(?: \\S+)? off\\b)`,
);

const CHANGES = anyOf(`(?:re)?writ(?:e|ing) edit(?:ing)? creat(?:e|ing) modify(?:ing)? chang(?:e|ing) add(?:ing)?
  fix(?:ing)? updat(?:e|ing) implement(?:ing)? refactor(?:ing)? renam(?:e|ing) remov(?:e|ing) delet(?:e|ing)
  replac(?:e|ing) insert append patch generate convert migrate move make(?!_sure|_sense) build
  set bump upgrade extract adjust tweak simplify clean_up (?:need|want)_a_new
  (?:be|(?:get|like|want|need)(?:_\\S+){1,4})_(?:(?:re)?written|edited|created|modified|changed|added|fixed|updated|renamed|removed)`);
const ASKS_FOR_CHANGE = new RegExp(`${NOT_DENIED}(?<!\\b${DETERMINER} )(?<![\\w./-])${CHANGES}(?![\\w(/-]|\\.\\w)`);
const ONLY_ASKS = new RegExp(
  `^(?:please )?(?!how about|what (?:i|we) (?:want|need)|why not|why don't|is it possible)${anyOf('what why how where when which who is are was were does did has explain describe')}\\b`,
);

function clausesOf(prompt: string): string[] {
  return prompt
    .toLowerCase()
    .replaceAll('’', "'")
    .replace(/["“”`*]/g, '')
    .replace('verify_protocol_compliance', 'verify compliance')
    .split(/[.!?;:,](?:\s|$)|\n/)
    .map((clause) => clause.trim().replace(/\s+/g, ' '));
}

/** The words with which the prompt asks to leave the protocol aside. */
export function findSkipRequest(prompt: string): string | undefined {
  return clausesOf(prompt)
    .map((clause) => ASKS_TO_SKIP.exec(clause)?.[0])
    .find(Boolean);
}

export function asksForChange(prompt: string): boolean {
  return clausesOf(prompt)
    .flatMap((clause) => clause.split(/ (?:and|then) /))
    .some((part) => !ONLY_ASKS.test(part) && ASKS_FOR_CHANGE.test(part));
}
