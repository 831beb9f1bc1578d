/** One marker is enough, since a conflict can be half resolved. `=======` alone may underline a heading. */
export function hasConflictMarkers(text: string): boolean {
  return /^(?:<{7}|\|{7}|>{7})(?: |\r?$)/m.test(text);
}
