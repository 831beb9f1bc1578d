import { join } from 'node:path';
import { type Project, projectKey } from '../../core/workspace/project.ts';
import { sessionFolder } from '../../features/sessions/session-marks.ts';
import { WsError } from '../../platform/errors.ts';
import {
  appendPrivate,
  consume,
  namesIn,
  readPrivateText,
  removePrivate,
  writePrivate,
} from '../../platform/files/private-files.ts';
import { parseObject } from '../../platform/json.ts';
import type { SessionState } from './decide.ts';
import { MODES, type Mode } from './parse-policy.ts';

const FORMAT_VERSION = 1;

/** One recall permits edits to one file, and `covered` names that file. At `stop`, all tokens issued so far expire. */
export type SessionEvent =
  | { readonly did: 'briefing' | 'counsel' | 'stop' }
  | { readonly did: 'recall' | 'covered'; readonly file?: string }
  | { readonly did: 'mode'; readonly mode: Mode };

export const gateFolderName = (project: Project): string => `gate-${projectKey(project.projectPath)}`;

/** What one session has done in one project. It is an append-only log, since hooks and the server write at once. */
export class GateSession {
  readonly folder: string;

  constructor(
    readonly project: Project,
    readonly id: string,
  ) {
    this.folder = join(sessionFolder(project.host, id), gateFolderName(project));
  }

  get now(): number {
    return this.project.host.now().getTime();
  }

  record(event: SessionEvent): void {
    appendPrivate(join(this.folder, 'deeds.jsonl'), { v: FORMAT_VERSION, at: this.now, ...event });
  }

  read(): SessionState & { readonly stoppedAt?: number } {
    const path = join(this.folder, 'deeds.jsonl');
    const recalledFiles = new Map<string, number>();
    let state: SessionState & { stoppedAt?: number } = { recalledFiles };
    for (const line of (readPrivateText(path) ?? '').split('\n').filter(Boolean)) {
      const { v, at, did, file, mode } = parseObject(line) ?? {};
      if (v !== FORMAT_VERSION || typeof at !== 'number') throw new WsError('unreadable', `${path} is damaged`);
      if (typeof file === 'string') recalledFiles.set(file, did === 'covered' ? (state.freshRecallAt ?? at) : at);
      if (did === 'briefing') state = { ...state, isBriefed: true };
      else if (did === 'counsel') state = { ...state, counseledAt: at };
      else if (did === 'recall')
        state = { ...state, hasRecalled: true, freshRecallAt: file ? state.freshRecallAt : at };
      else if (did === 'covered') state = { ...state, freshRecallAt: undefined };
      else if (did === 'mode') state = { ...state, mode: MODES.find((known) => known === mode) };
      else if (did === 'stop') state = { ...state, stoppedAt: at };
    }
    return state;
  }

  /** A grant is an empty file named for its expiry time and its tools. Whoever removes it may make the edit. */
  grant(nonce: string, expiresAt: number, tools: readonly string[]): void {
    writePrivate(join(this.folder, 'grants', [expiresAt, nonce, ...tools, 'grant'].join('.')), '');
  }

  grantsFor(tool?: string): string[] {
    const isGood = (name: string): boolean =>
      name.endsWith('.grant') && Number.parseInt(name, 10) > this.now && (!tool || name.split('.').includes(tool));
    return namesIn(join(this.folder, 'grants')).filter(isGood).sort();
  }

  useGrant(tool: string): boolean {
    return this.grantsFor(tool).some((name) => consume(join(this.folder, 'grants', name)));
  }

  /** Returns how many were unused. */
  dropTokens(): number {
    const count = this.grantsFor().length;
    removePrivate(join(this.folder, 'grants'));
    this.record({ did: 'stop' });
    return count;
  }
}
