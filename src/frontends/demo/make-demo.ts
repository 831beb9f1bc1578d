import { appendFileSync, mkdirSync, mkdtempSync, realpathSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { devNull, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { commitEdit } from '../../core/history/commit.ts';
import { prepareCheckpoint } from '../../features/checkpoints/save-checkpoint.ts';
import { recordMemoryChanges } from '../../features/memory/versions/record-changes.ts';
import { install } from '../../features/setup/install.ts';
import { openGit } from '../../platform/git/git-client.ts';
import type { Host } from '../../platform/host.ts';
import { DAY_MS } from '../../platform/text/dates.ts';
import { workspaceAt } from '../place-flags.ts';
import { type DemoFiles, demoMemoryFiles, demoProjectFiles, earlierMemoryFiles } from './demo-files.ts';
import { addDemoRecords } from './demo-records.ts';
import { demoTranscripts } from './demo-transcript.ts';

/** A lived-in project in a home of its own. It is removed when the process ends. */
export async function makeDemo(real: Host): Promise<Host> {
  const home = realpathSync(mkdtempSync(join(tmpdir(), 'claude-ws-demo-')));
  process.on('exit', () => rmSync(home, { recursive: true, force: true }));
  // $HOME is left as it is for the user's editor. Our own paths all come from `home`.
  const env = Object.fromEntries(Object.entries(real.env).filter(([name]) => !/^(CLAUDE|XDG_|GIT_)/.test(name)));
  const host = { ...real, env, home, cwd: join(home, 'shop') };

  writeFiles(host, host.cwd, demoProjectFiles(host.now()));
  mkdirSync(join(host.cwd, '.claude', 'plans', 'canceled'));
  // Without git the demo still opens, as a plain folder.
  await commitAll(host).catch(() => {});
  appendFileSync(join(host.cwd, 'src', 'export.ts'), 'export const filters = [];\n');

  const workspace = workspaceAt(host, {});
  await commitEdit(workspace, install({}));
  for (const version of [earlierMemoryFiles(), demoMemoryFiles()]) {
    writeFiles(host, workspace.memoryFolder, version);
    await recordMemoryChanges(workspace, 0);
  }
  writeFiles(host, workspace.claude.transcriptFolder, demoTranscripts(host.cwd, host.now()));
  const checkpoint = {
    leftOff: 'CSV works; date filters are next.',
    done: ['JSON and CSV writers'],
    failed: ['Buffering all rows — ran out of memory'],
    plan: 'export',
  };
  await commitEdit(workspace, await prepareCheckpoint(workspace, checkpoint));
  await addDemoRecords(workspace);
  return host;
}

function writeFiles({ now }: Host, folder: string, files: DemoFiles): void {
  for (const [name, { text, daysOld = 0 }] of Object.entries(files)) {
    const [path, time] = [join(folder, name), new Date(now().getTime() - daysOld * DAY_MS)];
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
    utimesSync(path, time, time);
  }
}

async function commitAll({ cwd, env }: Host): Promise<void> {
  const plainEnv = { ...env, GIT_CONFIG_GLOBAL: devNull, GIT_CONFIG_NOSYSTEM: '1' };
  const config = ['user.name=Demo', 'user.email=demo@example.com'];
  const git = await openGit({ root: cwd, env: plainEnv, timeoutMs: 10_000 }, { config });
  await git.init(['--initial-branch=feature/export']).add('.').commit('Add the CSV writer');
}
