// The small file at a fixed place that the settings name, since Node and the package both move.
import { dirname, join, sep } from 'node:path';
import { builtInTemplate } from '../../core/workspace/templates.ts';
import type { DraftWorkspace, Workspace } from '../../core/workspace/workspace.ts';
import { clientStatePath } from '../../platform/claude/known-projects.ts';
import { WsError } from '../../platform/errors.ts';
import { isInside, resolveLinks } from '../../platform/files/paths.ts';
import { findOnAgentPath } from './agent-path.ts';
import { programPath } from './hook-commands.ts';
import type { InstallRecord } from './install-record.ts';

const NAME = join('claude-ws', 'claude-ws.cjs');
const FACTS = /^const INSTALLED = .*;$/m;
/** Where npx, pnpm dlx, yarn dlx and bunx unpack a package for one run. */
const RUN_CACHE = /[\\/](_npx|pnpm(-cache)?[\\/]dlx|dlx-\d+|bunx-\d+-[^\\/]+)[\\/](.+[\\/])?node_modules[\\/]/;
const PLUGIN_CACHE = /[\\/]plugins[\\/]cache([\\/][^\\/]+){3}$/;

/** Beside the user's settings, so that a container that keeps those keeps this too. */
export const launcherPath = ({ claude }: Workspace): string => join(claude.configFolder, NAME);

export const isLauncher = (path: string): boolean => path.endsWith(sep + NAME);

export function requireLastingPackage({ host, files }: Workspace): void {
  const { packageRoot, env, home } = host;
  const temporary = resolveLinks(env.TMPDIR || env.TEMP || '/tmp');
  // A home in the temporary folder lasts no longer than the package, and a clone is where its owner wants it.
  const isTemporary =
    isInside(temporary, packageRoot) &&
    !isInside(temporary, resolveLinks(home)) &&
    !files.exists(join(packageRoot, 'src'));
  if (!isTemporary && !RUN_CACHE.test(packageRoot)) return;
  throw new WsError(
    'refused',
    `Nothing was installed: claude-ws runs from ${packageRoot}, which will be deleted, and the hooks would stop with it`,
    'Run "npm install -g" with its tarball, or with --install-links --allow-git=all and its git URL. Then run "claude-ws install".',
  );
}

export function writeLauncher(workspace: DraftWorkspace, record: InstallRecord): void {
  const { host } = workspace;
  const program = programPath(host);
  const command = findOnAgentPath(workspace, 'claude-ws');
  const reached = command ? [command, join(dirname(command), 'node_modules/claude-ws/bin/claude-ws.cjs')] : [];
  const facts = {
    version: 1,
    program,
    node: process.execPath,
    // A package that was the user's command gives way to the next one that is. A clone that was not stays in use.
    followsPath: reached.some((path) => resolveLinks(path) === program),
    pluginVersions: PLUGIN_CACHE.test(host.packageRoot) ? dirname(host.packageRoot) : undefined,
  };
  const text = template(workspace).replace(FACTS, () => `const INSTALLED = ${JSON.stringify(facts)};`);
  record.write(launcherPath(workspace), text);
}

/** All scopes and clients share the launcher, so it goes with the last of them. */
export function removeUnusedLauncher(workspace: DraftWorkspace, record: InstallRecord): void {
  const { host, claude, files, problems } = workspace;
  const path = launcherPath(workspace);
  if (!files.exists(path)) return;
  const users = [
    ...record.sharedFiles(),
    ...claude.settings.map((layer) => layer.path),
    clientStatePath(host, claude.configFolder),
  ];
  const mention = /claude-ws(\\\\|\/)claude-ws\.cjs/;
  if (!users.some((user) => mention.test(problems.attempt(() => files.read(user))?.text ?? ''))) record.remove(path);
}

export function hasOutdatedLauncher(workspace: Workspace): boolean {
  const text = workspace.problems.attempt(() => workspace.files.read(launcherPath(workspace)))?.text;
  return text !== undefined && text.replace(FACTS, '') !== template(workspace).replace(FACTS, '');
}

const template = (workspace: Workspace): string =>
  builtInTemplate(workspace, 'launcher.cjs').replace(/^\/\/ biome-ignore.*\n/m, '');
