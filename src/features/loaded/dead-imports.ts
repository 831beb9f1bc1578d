import { basename, dirname, join } from 'node:path';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { type Import, importedPath } from '../../platform/claude/instructions/imports.ts';
import type { InstructionFile } from '../../platform/claude/instructions/loader.ts';
import { isInside, relativePosix } from '../../platform/files/paths.ts';
import { isNotCheckedOut } from '../../platform/git/partial-checkout.ts';
import { isLeftOutOfClones } from './left-out-of-clones.ts';
import { projectInstructions } from './project-instructions.ts';

export type DeadImport = {
  /** The importing file. */
  readonly path: string;
  readonly line: number;
  /** As written, without the `@`. */
  readonly target: string;
  /** What to write instead, when the file exists but the path was given from the project's top. */
  readonly correction?: string;
};

const DOCUMENT = /[^/.]\.(md|mdc|mdx|markdown|txt|rst|adoc)$/i;
const DATA = /[^/.]\.(jsonc?|ya?ml|toml)$/;
const SOURCE = /[^/.]\.([cm]?[jt]sx?|py|rb|go|rs|java|kt|swift|cs|php|exs?|sh|sql|prisma|proto|graphql|css|html|vue)$/;
const PLACEHOLDER = /[*<>{}[\]$|]|\.\.\.|path\/to\/|(^|\/)(file(name)?|foo|example|your[\w-]*)\.\w+$|YYYY|XXX|NNN/;
const PERSONAL = /(^|[./_-])(local|personal|private)[./]/i;

/** The imports that were meant to bring in a file, and bring in nothing. */
export function deadImports(workspace: Workspace): DeadImport[] {
  const { files, host, root } = workspace;
  const live = projectInstructions(workspace).filter(({ holdback }) => !holdback || holdback === 'paths');
  return live.flatMap((file) => {
    // The `@` of a source or data file is that language's own.
    if (!DOCUMENT.test(file.path)) return [];
    const seen = new Set<string>();
    return file.imports.flatMap((one): DeadImport[] => {
      const { target, line } = one;
      if (seen.has(target) || !isMeantAsFile(workspace, file, one)) return [];
      seen.add(target);
      const missing = importedPath(target, file.realPath, host.home);
      if (files.exists(missing) || isAbsentByDesign(workspace, file, target, missing)) return [];
      const fromTop = join(root, target);
      if (!files.exists(fromTop)) return [{ path: file.path, line, target }];
      // In a sentence it still shows Claude the way, and a file that loads anyway is not missed.
      if (!one.isAlone || live.some(({ path }) => path === fromTop)) return [];
      return [{ path: file.path, line, target, correction: relativePosix(dirname(file.realPath), fromTop) }];
    });
  });
}

/** `@scope/package`, `@Annotation`, `@user` and the aliases of bundlers look the same to Claude Code. */
function isMeantAsFile(
  { files, root }: Workspace,
  file: InstructionFile,
  { target, isAlone, isQuoted }: Import,
): boolean {
  if (isQuoted || PLACEHOLDER.test(target)) return false;
  if (target.startsWith('/')) return isAlone && DOCUMENT.test(target);
  const [first = '', second] = target.split('/');
  if (DOCUMENT.test(target)) return !second || !files.exists(join(root, 'node_modules', `@${first}`));
  if (!DATA.test(target) && !SOURCE.test(target)) return false;
  if (!second) return isAlone || DATA.test(target);
  return first === '~' || [dirname(file.realPath), root].some((folder) => files.exists(join(folder, first)));
}

/** A shared file may import what only some of its readers have. */
function isAbsentByDesign(workspace: Workspace, file: InstructionFile, target: string, missing: string): boolean {
  if (file.scope !== 'project') return PERSONAL.test(basename(target));
  if (PERSONAL.test(target)) return true;
  return (
    !isInside(workspace.root, missing) ||
    isLeftOutOfClones(workspace, missing) ||
    isNotCheckedOut(workspace.checkout, missing)
  );
}
