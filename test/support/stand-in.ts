import { chmodSync } from 'node:fs';

/** Puts a `claude` first on the PATH. Returns a reader of how it was started. */
export function standIn(box) {
  const log = box.write('~/claude.log', '');
  const note = 'JSON.stringify({ args: process.argv.slice(2), cwd: process.cwd() })';
  const source = `#!${process.execPath}\nrequire('fs').appendFileSync(${JSON.stringify(log)}, ${note} + '\\n');`;
  chmodSync(box.write('~/bin/claude', source), 0o755);
  box.env.PATH = `${box.path('~/bin')}:${box.env.PATH}`;
  return () =>
    box
      .read(log)
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line));
}
