export function plural(count: number, singular: string, pluralForm = `${singular}s`): string {
  return `${count} ${count === 1 ? singular : pluralForm}`;
}

/** Cuts at a word where one is near, and never inside a surrogate pair. */
export function shorten(text: string, limit: number, ellipsis = '…'): string {
  if (text.length <= limit) return text;
  const head = text.slice(0, Math.max(0, limit - ellipsis.length)).replace(/[\ud800-\udbff]$/, '');
  const lastSpace = head.lastIndexOf(' ');
  return (lastSpace > limit * 0.6 ? head.slice(0, lastSpace) : head).trimEnd() + ellipsis;
}

export function listSome(items: readonly string[], limit: number, separator = ', '): string {
  return nameSome(items, limit, String, separator);
}

export function nameSome<Item>(
  items: readonly Item[],
  limit: number,
  nameOf: (item: Item) => string,
  separator = ', ',
): string {
  const shown = items.slice(0, limit).map(nameOf).join(separator);
  return items.length > limit ? `${shown}${separator}and ${items.length - limit} more` : shown;
}

/** Writes 14200 as `14.2k`. */
export function thousands(count: number): string {
  return count < 1000 ? String(count) : `${Number((count / 1000).toFixed(1))}k`;
}

/** One word of a POSIX shell command. */
export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

/** A relative path as a word of a command, where a leading dash would make it a flag. */
export function fileWord(path: string): string {
  return shellWord(path.startsWith('-') ? `./${path}` : path);
}
