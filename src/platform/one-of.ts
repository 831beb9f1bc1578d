import { WsError } from './errors.ts';

/** Finds the given name among the choices, in any letter case. `what` names the choices in the error message. */
export function oneOf<Name extends string>(names: readonly Name[], given: string, what: string): Name {
  const name = names.find((known) => known.toLowerCase() === given.toLowerCase());
  if (name) return name;
  throw new WsError('usage', `"${given}" is no ${what}`, `Choose from: ${names.join(', ')}.`);
}
