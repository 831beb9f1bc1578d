import { stemOf } from '../../../platform/search/terms.ts';

const wordsIn = (text: string): string[] => text.trim().split(/\s+/);
const stemsIn = (text: string): ReadonlySet<string> => new Set(wordsIn(text).map(stemOf));

/** The verbs that say what is done, and nothing of what it is done to. */
export const DEEDS = {
  add: stemsIn('add adding create new introduce implement install write generate'),
  change: stemsIn('change modify edit update alter touch adjust tweak fix upgrade bump rewrite replace write'),
  remove: stemsIn('delete remove drop erase purge uninstall rm wipe truncate'),
  move: stemsIn('move rename relocate'),
  run: stemsIn('run execute apply'),
  read: stemsIn('read look inspect explain'),
};

export type Deed = keyof typeof DEEDS;

/** Words that never say what a text is about. */
export const EMPTY_WORDS = stemsIn(`
  anything something everything thing way always never not no don doesn isn cannot must need want only every each
  other another more most less very too again still already now once one two first last next same own both either
  make use work get got set put take keep let try go going plan involve affect relate regard concern whenever while
  without within under over up down out off through during between via per because unless until instead etc e g
  exist old current actual directly please sure avoid careful`);

/** Words for where code lives. They count only in a text that names nothing else. */
export const PLACE_WORDS = stemsIn(`
  file folder directory dir code codebase logic source src lib project repo repository app application part piece
  stuff line flow layer`);

/** Words that turn up in talk about any part of any program. One of them alone does not show a shared subject. */
export const COMMON_WORDS = stemsIn(`
  user service data database api test config setting function method class module package component page screen view
  system server client request response call error bug issue problem fail break feature support type value name
  field list item text string number object table model script command tool library version option default
  handle handler helper process result return input output message log doc comment format check state status time
  date day size large big small long short slow fast high low good bad wrong right empty full main local public
  open close start stop end show display load save store send find include allow cause happen turn order case
  step task job content info detail link path key id button form style team customer account build core base
  simple clean improve single multiple many top bottom side back title label count limit level point
  second minute hour week night record entry event action interface structure backend frontend web site
  variable parameter argument property element array index import export image icon worker browser window
  header footer menu row column search filter sort copy render access manage provider manager context map
  real true false latest final initial whole entire different similar extra correct basic common duplicate missing`);

/** Each group holds words that programmers use for one thing. The first stands for the rest. */
export const SYNONYMS: readonly (readonly string[])[] = `
  auth authentication authn login signin, database db, config configuration, production prod, doc documentation,
  endpoint route, dependency dep deps, environment env, secret credential, deploy deployment, store storage,
  colour color, kubernetes k8s, postgres postgresql, folder directory dir`
  .split(',')
  .map(wordsIn);
