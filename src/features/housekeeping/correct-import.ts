import { displayPath, type Edit, type Workspace } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { type DeadImport, deadImports } from '../loaded/instruction-faults.ts';

export function importSubject(workspace: Workspace, { path, target }: DeadImport): string {
  return `${displayPath(workspace, path)}:${target}`;
}

/** Rewrites an import that was given from the project's top, so that it starts from its own file. */
export function correctImport(subject: string): Edit {
  return (workspace) => {
    const { files } = workspace;
    const dead = deadImports(workspace).find((one) => importSubject(workspace, one) === subject);
    if (!dead?.correction) throw new WsError('not-found', `${subject} has no known correction`, 'Edit the file.');
    const { path, line, target, correction } = dead;
    const [wrong, right] = [importOf(target), importOf(correction)];
    const lines = files.read(path)?.text.split('\n') ?? [];
    const text = lines[line - 1];
    if (!text?.includes(wrong)) throw new WsError('refused', `${wrong} is not on line ${line}`, 'Edit the file.');
    files.write(path, lines.with(line - 1, text.split(wrong).join(right)).join('\n'));
    return { description: `Changed ${wrong} to ${right} in ${displayPath(workspace, path)}` };
  };
}

function importOf(path: string): string {
  return `@${path.replaceAll(' ', '\\ ')}`;
}
