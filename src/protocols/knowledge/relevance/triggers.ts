import type { Deed } from './vocabulary.ts';
import { mentionedIn, shareFile, stemsOf, type Wording, wordingOf } from './wording.ts';

const BETWEEN_ALTERNATIVES = /[,;:()]\s|\s\(|\s(?:or|and)\s/i;

/** Of a long trigger, this share of the specific words is enough, if they are at least two. */
const ENOUGH = 0.4;

/** Whether an action is about a rule's trigger: it names the trigger's subject, and does that kind of thing to it. */
export function triggers(action: Wording, trigger: string): boolean {
  const { deeds } = wordingOf(trigger);
  const subjects = trigger
    .split(BETWEEN_ALTERNATIVES)
    .map(wordingOf)
    .filter(({ specific, common, places }) => specific.length + common.length + places.length > 0);
  if (subjects.length > 0)
    return subjects.some((subject) => isNamed(subject, action) && fitsDeed(deeds, subject, action));
  if (deeds.length > 0) return deeds.some((deed) => action.deeds.includes(deed));
  return mentionedIn(action, stemsOf(trigger)).length > 0;
}

function isNamed(subject: Wording, action: Wording): boolean {
  if (shareFile(subject, action)) return true;
  const words = [subject.specific, subject.common].find(({ length }) => length > 0) ?? subject.places;
  const { length: shared } = mentionedIn(action, words);
  if (shared === words.length || (shared >= 2 && shared >= words.length * ENOUGH)) return true;
  // "Deploy" may mean "deploying to production", but "deploy to staging" names something else.
  const named = [...action.specific, ...action.common];
  return shared > 0 && subject.specific.length > 0 && mentionedIn(subject, named).length === named.length;
}

function fitsDeed(wanted: readonly Deed[], subject: Wording, { deeds }: Wording): boolean {
  if (wanted.length === 0 || wanted.some((deed) => deeds.includes(deed))) return true;
  if (wanted.includes('change')) return deeds.length === 0 || deeds.some((deed) => deed !== 'read' && deed !== 'run');
  // An action with a verb that we do not know gets the benefit of the doubt, if the subject leaves little of it.
  return deeds.length === 0 && subject.specific.length > 0 && !wanted.includes('remove');
}
