// Facts that tell one repository from another.
import { join } from 'node:path';
import { type Checkout, readSmallFile } from './checkout.ts';
import { type GitCall, runGit } from './run-git.ts';

/** `acme/shop`, however the first remote's address is written. It never holds the address's user or password. */
export function remoteName({ commonFolder }: Checkout): string | undefined {
  const url = /^\[remote [^[]*?^\s*url *= *(.+)/m.exec(readSmallFile(join(commonFolder, 'config')) ?? '')?.[1];
  const path = url?.replace(/^.*@/, '').replace(/(\.git)?[/\s"]*$/, '');
  return path
    ?.toLowerCase()
    .split(/[/:\\]/)
    .slice(-2)
    .join('/');
}

/** A partial clone would otherwise ask its server for what it lacks. */
export function offline(call: GitCall): GitCall {
  return { ...call, env: { ...call.env, GIT_NO_LAZY_FETCH: '1', GIT_ALLOW_PROTOCOL: 'none' } };
}

/** False also when git cannot tell. */
export async function lacksCommit(call: GitCall, commit: string): Promise<boolean> {
  if (!/^[0-9a-f]+$/.test(commit)) return false;
  const found = await runGit(offline(call), ['rev-list', '--ignore-missing', '-1', commit, '--']).catch(
    () => undefined,
  );
  return found === '';
}
