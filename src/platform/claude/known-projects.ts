import { existsSync, readFileSync } from 'node:fs';
import { join, normalize, parse, sep } from 'node:path';
import { namesIn } from '../files/private-files.ts';
import type { Host } from '../host.ts';
import { asObject, type JsonObject, parseObject } from '../json.ts';
import { projectFolderName, projectFolderNames } from './project-name.ts';
import { listTranscripts, recordedFolder } from './transcripts/transcript-files.ts';

export type KnownProject = {
  /** The folder's name under `projects/`. */
  readonly name: string;
  /** The path that it stands for, which may be gone. */
  readonly path?: string;
  /** When its newest transcript was written; 0 without one. */
  readonly activeAt: number;
};

const TRANSCRIPTS_TRIED = 5;

export function clientStatePath(host: Host, configFolder: string): string {
  return join(host.env.CLAUDE_CONFIG_DIR ? configFolder : host.home, '.claude.json');
}

/** `.claude.json`: the client's own state, with an entry for each project. It can be many megabytes. */
export function readClientState(host: Host, configFolder: string): JsonObject {
  try {
    return parseObject(readFileSync(clientStatePath(host, configFolder), 'utf8')) ?? {};
  } catch {
    return {};
  }
}

export function listKnownProjects(host: Host, configFolder: string): KnownProject[] {
  const trusted = Object.keys(asObject(readClientState(host, configFolder).projects)).map((key) => normalize(key));
  const folder = join(configFolder, 'projects');
  const stored = namesIn(folder)
    .filter((name) => namesIn(join(folder, name)).length > 0)
    .map((name) => {
      const transcripts = listTranscripts(join(folder, name));
      const recorded = transcripts
        .slice(0, TRANSCRIPTS_TRIED)
        .flatMap(({ path }) => [recordedFolder(path, 'first'), recordedFolder(path, 'last')]);
      const named = [...recorded, ...trusted].find((path) => path && projectFolderNames(path).includes(name));
      const path = named ?? pathsNamed(name, parse(host.home).root)[0] ?? recorded.find(Boolean);
      return { name, path, activeAt: transcripts[0]?.modifiedAt ?? 0 };
    });
  const unused = trusted.filter((path) => existsSync(path) && !stored.some((project) => project.path === path));
  return [...stored, ...unused.map((path) => ({ name: projectFolderName(path), path, activeAt: 0 }))];
}

/** The existing paths that Claude Code would give this folder name, found by walking down from `start`. */
export function pathsNamed(name: string, start: string): string[] {
  const prefix = start.endsWith(sep) ? start : start + sep;
  return namesIn(start).flatMap((entry) => {
    const path = prefix + entry;
    const own = projectFolderName(path);
    if (own === name) return [path];
    return name.startsWith(`${own}-`) ? pathsNamed(name, path) : [];
  });
}
