import { WsError } from '../errors.ts';
import { offline } from './repository.ts';
import { type GitCall, runGit } from './run-git.ts';

/** A file left its path at `time`: for `to` if it was renamed, else for good. */
export type Removal = { readonly time: number; readonly to?: string };

/** The last thing that happened to each path. `null` says that a file was left there. */
export type FileFates = Map<string, Removal | null>;

const MAX_COMMITS = 1000;
const MAX_RENAME_CANDIDATES = 200;

/** From the newest commits on HEAD, leaving out those that `knownCommit` has. Rejects when git cannot tell. */
export async function readFileFates(call: GitCall, knownCommit?: string): Promise<FileFates> {
  const log = (renames: string): Promise<string> =>
    runGit(offline(call), [
      ...['log', '--no-show-signature', '--no-merges', '--root', '--format=%x01%ct', '--name-status', '-z'],
      ...[renames, `-l${MAX_RENAME_CANDIDATES}`, `--max-count=${MAX_COMMITS}`, '--ignore-missing', 'HEAD'],
      ...(knownCommit ? [`^${knownCommit}`] : []),
      '--',
    ]);
  const output = await log('-M').catch((error: unknown) => {
    // Where those contents are absent, a rename that changed nothing can still be told.
    if (error instanceof WsError && error.message.startsWith('git failed')) return log('-M100%');
    throw error;
  });
  return parseFates(output);
}

function parseFates(output: string): FileFates {
  const fates: FileFates = new Map();
  const note = (path: string | undefined, fate: Removal | null): void => {
    if (path && !fates.has(path)) fates.set(path, fate);
  };
  const fields = output.split('\0');
  let time = 0;
  for (let index = 0; index < fields.length; index++) {
    const field = fields[index]?.trim() ?? '';
    if (field.startsWith('\u0001')) time = Number(field.slice(1)) * 1000;
    else if (field === 'D') note(fields[++index], { time });
    else if (field.startsWith('R')) {
      const [from, to] = [fields[++index], fields[++index]];
      note(from, { time, to });
      note(to, null);
    } else if (field !== '') note(fields[++index], null);
  }
  return fates;
}
