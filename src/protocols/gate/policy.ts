import { join } from 'node:path';
import { type Project, stateFolderOf } from '../../core/workspace/project.ts';
import { describeError, WsError } from '../../platform/errors.ts';
import { Boundary } from '../../platform/files/boundary.ts';
import { Disk } from '../../platform/files/disk.ts';
import { isPresent } from '../../platform/files/paths.ts';
import { type Policy, parsePolicy } from './parse-policy.ts';

export const ENFORCER_FILE = '.protocol-enforcer.json';

/** A gate that is on: its policy, or why that cannot be read. */
export type Gate = { readonly path: string; readonly policy?: Policy; readonly fault?: string };

export const ownPolicyPath = (root: string): string => join(root, '.claude', 'gate.json');

/** The policy is shared through git, but switching it off is one user's choice, so that is stored privately. */
export const offSwitchPath = (project: Project): string => join(stateFolderOf(project), 'gate-off.json');

/** Strongest first. */
export function policyPaths({ root, mainRoot, host }: Project): { own: string[]; enforcer: string[] } {
  const roots = [...new Set([root, mainRoot])];
  return {
    own: roots.map(ownPolicyPath),
    enforcer: [...roots, host.home].map((folder) => join(folder, ENFORCER_FILE)),
  };
}

export function isGateOn(project: Project): boolean {
  return readGate(project) !== undefined;
}

/** Our file gives the checks. The steps come from it too, or else from protocol-enforcer's. */
export function readGate(project: Project, evenIfOff = false): Gate | undefined {
  const paths = policyPaths(project);
  const [own, enforcer] = [paths.own.find(isPresent), paths.enforcer.find(isPresent)];
  const path = own ?? enforcer;
  if (!path || (!evenIfOff && isPresent(offSwitchPath(project)))) return undefined;
  const disk = new Disk({ boundary: new Boundary([project.root, project.mainRoot]) });
  const read = (file: string): Policy => {
    const { text = '', encodingWarning } = disk.read(file) ?? {};
    if (encodingWarning)
      throw new WsError('encoding', `${file} cannot be read for sure, because ${encodingWarning}`, 'Save it as UTF-8.');
    return parsePolicy(text, file);
  };
  try {
    const first = read(path);
    if (first.protocol || !own || !enforcer) return { path, policy: first };
    return { path, policy: { ...first, protocol: read(enforcer).protocol } };
  } catch (error) {
    return { path, fault: describeError(error) };
  }
}

export function isGateFile(project: Project, path: string): boolean {
  return [...Object.values(policyPaths(project)).flat(), offSwitchPath(project)].includes(path);
}
