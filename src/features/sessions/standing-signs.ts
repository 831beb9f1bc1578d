import { endsInQuestion, withoutApostrophes } from '../../platform/claude/transcripts/sentences.ts';

/** Words, and runs of two or three words with `_` for the space. */
const terms = (list: string): ReadonlySet<string> => new Set(list.split(/\s+/));

/** These forbid where they begin a clause. After "it" or "I" they only describe. */
const NEGATES = terms(`dont do_not never avoid stop no without refrain skip
  nao não nunca sem sin evita evite nicht kein keine nie ohne ne jamais sans pas не без никогда`);
/** "No we can't" and "no that is wrong" are answers. */
const ANSWERS = terms('no_i no_we no_you no_it no_its no_that no_thats no_the no_this no_just no_lets');
const FORBIDS = terms(`no_need no_reason lets_not should_not shouldnt must_not mustnt not_to not_allowed never_at
  we_never you_never should_never dont_want not_want without_asking without_you without_u`);
const OBLIGES = terms(`should must ensure make_sure be_sure you_need u_need you_have_to supposed_to remember remind
  prefer preferred i_want i_need i_expect we_want`);
/** Who does what, and what Claude has at hand. */
const SHARES_OUT = terms(`you_can u_can you_may feel_free allowed yourself myself manually i_will ill let_me
  you_have you_do_have you_dont_have youre_in you_are_in your_host ask_me we_use we_dont we_do_not i_use we_also_use
  were_using we_are_using im_using i_am_using no_longer`);
/** How work is done, whatever the work is. */
const PROCESS = terms(`commit commits committing push pushing branch branches pr prs merge merging rebase squash stash
  amend git gh worktree worktrees main master changelog release releases deploy staging production prod ci repo remote
  github pull_request markdown format validation delegate opus sonnet haiku cli coauthor co_author attribution local locally
  test tests testing tdd e2e lint linter linting formatter formatting typecheck mock mocks coverage
  docs documentation readme comments docstrings review reviews verify verification
  agent agents subagent subagents skill skills mcp tool tools background parallel
  migration migrations dependency dependencies compat compatibility legacy fallback fallbacks hardcode hardcoded
  secrets credentials env naming imports types logging
  npm npx pnpm yarn bun uv pip poetry venv conda cargo mise nix brew docker ssh sudo vm gpu host machine playwright`);
/** How Claude should think and write. */
const CONDUCT = terms(`guess guessing assume assuming assumptions hallucinate make_up invent honest critique
  concise brief verbose succinct simple simpler plain jargon emoji emojis dash dashes tone wording english language
  writing sentences words terminology vocabulary readable
  ask asking permission approval evidence workaround workarounds hack hacks root_cause overengineer
  convention conventions style idiomatic consistent best_practices rule rules`);
const GENERAL = terms(`always never ever every each any anything anywhere everywhere whenever per before after unless
  by_default in_general generally usually future from_now going_forward next_time when_you until only
  sempre siempre cada immer jede jeden toujours chaque всегда`);
/** As orders, these say how to work, where "add" or "fix" say what to do. */
const MANNER = terms('use follow stick keep prefer match be treat respect ask leave stay always only');
const CONTRASTS = terms('not instead rather_than');
const POINTS = terms('this these those it them here there above below');
const MOMENT = terms('now yet today currently still this_time first then already');
const REPORTS = terms(`error errors fail fails failed failing broken bug seems seem looks see seeing was were did didnt
  doesnt got getting tried works worked seemed noticed maybe wonder not_sure dont_know dont_understand`);
const PRODUCT = terms(`button page screen tab modal click user users ui display show shown shows color field endpoint
  column icon image section menu`);
const ASKS = terms('what how why is are does did which where who should shall would was do_we do_you do_i');
/** Such a question expects no answer. It says that Claude should have known. */
const REPROACHES = terms(`why_are_you why_did_you why_do_you why_would_you why_arent why_didnt
  why_havent why_dont_you didnt_i havent_i`);
/** A sentence that begins so tells of something, and orders nothing. */
const TELLS = terms('the it its this that thats there theres they these those if as since so_the my our');
/** A clause may begin after these. */
const LEADS_IN = terms(
  ', and but also so please pls just ok okay yes yeah then oh btw actually lets mas pero aber mais',
);

/** Lower case, without apostrophes. A mark that ends a clause is a comma of its own. */
function tokensOf(sentence: string): string[] {
  const text = withoutApostrophes(sentence.toLowerCase()).replace(/[,;:(]|\.\.+|\s[-–—]+\s/g, ' , ');
  return text.match(/[\p{L}\p{N}]+|,/gu) ?? [];
}

/** What a sentence's own words say for and against its holding in later sessions. None of them settles it alone. */
export function signsOf(sentence: string) {
  // What is in quotation marks is somebody else's. The quotation may have begun in an earlier sentence.
  const own = sentence.replace(/["“][^"“”]{25,}(?:["”]|$)|^[^"“”]*[.!]["”]/g, ' ');
  const tokens = tokensOf(own.replace(/\S*[/@]\S{8,}/g, ' '));
  const isAt = (set: ReadonlySet<string>, at: number): boolean =>
    [1, 2, 3].some((length) => set.has(tokens.slice(at, at + length).join('_')));
  const count = (set: ReadonlySet<string>): number => tokens.filter((_, at) => isAt(set, at)).length;
  const clauses = [...tokens.keys()].filter((at) => LEADS_IN.has(tokens[at - 1] ?? ',') && tokens[at + 1] !== ',');
  const opensClause = (set: ReadonlySet<string>): boolean => clauses.some((at) => isAt(set, at));
  const start = tokens.findIndex((token) => !LEADS_IN.has(token));
  const words = tokens.filter((token) => token !== ',').length;
  const isRequest = ['can', 'could'].includes(tokens[start] ?? '');
  const forbids = clauses.some((at) => isAt(NEGATES, at) && !isAt(ANSWERS, at)) || count(FORBIDS) > 0;
  const reproaches = isAt(REPROACHES, start);
  return {
    forbids,
    reproaches,
    obliges: count(OBLIGES) > 0,
    saysHow: opensClause(MANNER),
    contrasts: opensClause(CONTRASTS),
    sharesOut: count(SHARES_OUT) > 0,
    isOnProcess: count(PROCESS) > 0,
    isMuchOnProcess: count(PROCESS) > 1,
    isOnConduct: count(CONDUCT) > 0,
    isGeneral: count(GENERAL) > 0,
    points: count(POINTS) > 0,
    isForNow: count(MOMENT) > 0,
    reports: count(REPORTS) > 0,
    isOnProduct: count(PRODUCT) > 0,
    namesCode: /\d\d|#\d|https?:|\b[a-z]+[A-Z]|[a-z]_[a-z]|\/\w+\//.test(own),
    tells: !forbids && isAt(TELLS, start),
    asks: !isRequest && !reproaches && (endsInQuestion(own) || isAt(ASKS, start)),
    isShort: words < 3,
    isLong: words > 32,
  };
}
