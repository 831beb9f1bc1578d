import * as fs from 'node:fs';

/** Commits files with a given date. They stay new on disk, as in a fresh clone. A text of `null` deletes the file. */
export function commitOn(box, day, files = {}) {
  for (const [name, text] of Object.entries(files)) text === null ? fs.rmSync(box.path(name)) : box.write(name, text);
  Object.assign(box.env, { GIT_AUTHOR_DATE: `${day}T12:00:00Z`, GIT_COMMITTER_DATE: `${day}T12:00:00Z` });
  box.git('add', '-A');
  box.git('commit', '-q', '--allow-empty', '-m', 'Work');
  delete box.env.GIT_AUTHOR_DATE;
  delete box.env.GIT_COMMITTER_DATE;
  return box;
}
