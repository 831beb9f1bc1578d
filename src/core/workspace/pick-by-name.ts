import { WsError } from '../../platform/errors.ts';
import { listSome } from '../../platform/text/phrases.ts';

const comparable = (name: string): string => name.normalize('NFC').toLowerCase().replace(/\.md$/, '');

/** Finds the one item that `query` names, in whole or in part. `what` names the kind of item in error messages. */
export function pickByName<Item>(
  items: readonly Item[],
  nameOf: (item: Item) => string,
  query: string,
  what: string,
): Item {
  const wanted = comparable(query.trim());
  const tests: Array<(name: string) => boolean> = [
    (name) => name === wanted || wanted.endsWith(`/${name}`),
    (name) => name.replace(/^\d{4}-\d\d-\d\d-/, '') === wanted,
    (name) => wanted !== '' && (name.includes(wanted) || name.includes(wanted.replaceAll(' ', '-'))),
  ];
  for (const test of tests) {
    const matches = items.filter((item) => test(comparable(nameOf(item))));
    if (matches.length === 1 && matches[0]) return matches[0];
    if (matches.length > 1) {
      throw new WsError(
        'refused',
        `"${query}" fits more than one ${what}`,
        `Name one of: ${listSome(matches.map(nameOf), 10)}.`,
      );
    }
  }
  const hint = items.length > 0 ? `There is: ${listSome(items.map(nameOf), 10)}.` : 'There is none yet.';
  throw new WsError('not-found', `No ${what} matches "${query}"`, hint);
}
