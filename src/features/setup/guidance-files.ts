import { join, sep } from 'node:path';
import { builtInTemplate } from '../../core/workspace/templates.ts';
import { type DraftWorkspace, displayPath, type Workspace } from '../../core/workspace/workspace.ts';
import { codeSpan } from '../../platform/markdown/escape.ts';
import { shortHash } from '../../platform/text/hash.ts';
import { isOnAgentPath } from './agent-path.ts';
import { commandLine, ownCall } from './calls.ts';
import type { InstallRecord } from './install-record.ts';

export const SKILLS = ['save-checkpoint', 'resume-checkpoint', 'clear-checkpoint'];
const RULES_TEMPLATE = 'rules.md';
const ASIDE = /\nWhere `claude-ws` is not found, .*\n$/;
const SEAL = /\n<!-- claude-ws:installed v1 (\w+) -->\n$/;

type GuidanceFile = { readonly path: string; readonly template: string };

/** The rules and the skills: where each goes under `base`, and its template. */
function guidanceFiles(base: string): GuidanceFile[] {
  const skills = SKILLS.map((name) => join('skills', name, 'SKILL.md'));
  return [
    { path: join(base, 'rules', 'claude-ws.md'), template: RULES_TEMPLATE },
    ...skills.map((template) => ({ path: join(base, template), template })),
  ];
}

/** They have a file of their own, whose presence is the record that the user wants them. */
function strictRulesFile(base: string): GuidanceFile {
  return { path: join(base, 'rules', 'claude-ws-conduct.md'), template: 'strict-rules.md' };
}

const everyFile = (base: string): GuidanceFile[] => [...guidanceFiles(base), strictRulesFile(base)];

export function isGuidanceFile(path: string): boolean {
  return everyFile(sep).some((file) => path.endsWith(file.path));
}

/** True if the hash at the end of the file still matches, which means that we wrote it and nobody edited it. */
function isUntouched(text: string): boolean {
  return SEAL.exec(text)?.[1] === shortHash(text.replace(SEAL, ''));
}

/**
 * Returns a note for each file that was left alone. Without `hasSkills`, those that we wrote earlier are removed.
 * Files that are shared with a team name no path of this machine.
 */
export function addGuidance(
  workspace: DraftWorkspace,
  record: InstallRecord,
  base: string,
  { hasSkills, isShared }: { readonly hasSkills: boolean; readonly isShared: boolean },
): string[] {
  const aside =
    isShared || isOnAgentPath(workspace, 'claude-ws')
      ? ''
      : `\nWhere \`claude-ws\` is not found, run it as ${codeSpan(commandLine(ownCall(workspace, 'user', [])))}.\n`;
  return guidanceFiles(base).flatMap(({ path, template }) => {
    if (!hasSkills && template !== RULES_TEMPLATE) return removeFile(workspace, record, path);
    return writeFile(workspace, record, path, builtInTemplate(workspace, template) + aside);
  });
}

/** Without `isWanted`, they stay as they were chosen at an earlier install. */
export function setStrictRules(
  workspace: DraftWorkspace,
  record: InstallRecord,
  base: string,
  isWanted?: boolean,
): string[] {
  const { path, template } = strictRulesFile(base);
  if (!(isWanted ?? workspace.files.exists(path))) return removeFile(workspace, record, path);
  return writeFile(workspace, record, path, builtInTemplate(workspace, template));
}

function writeFile(workspace: DraftWorkspace, record: InstallRecord, path: string, text: string): string[] {
  const current = workspace.files.read(path)?.text;
  if (current !== undefined && !isUntouched(current)) return [`${displayPath(workspace, path)} is yours, and stays.`];
  record.write(path, `${text}\n<!-- claude-ws:installed v1 ${shortHash(text)} -->\n`);
  return [];
}

export function removeGuidance(workspace: DraftWorkspace, record: InstallRecord, base: string): string[] {
  return everyFile(base).flatMap(({ path }) => removeFile(workspace, record, path));
}

function removeFile(workspace: DraftWorkspace, record: InstallRecord, path: string): string[] {
  const current = workspace.files.read(path)?.text ?? '';
  if (isUntouched(current)) record.remove(path);
  else if (current.includes('<!-- claude-ws:installed'))
    return [`${displayPath(workspace, path)} was edited, and stays.`];
  return [];
}

/** Whether a file that we wrote, and nobody edited, has another text than this version would write. */
export function hasOutdatedGuidance(workspace: Workspace, base: string): boolean {
  return everyFile(base).some(({ path, template }) => {
    const current = workspace.problems.attempt(() => workspace.files.read(path))?.text ?? '';
    return (
      isUntouched(current) && current.replace(SEAL, '').replace(ASIDE, '') !== builtInTemplate(workspace, template)
    );
  });
}
