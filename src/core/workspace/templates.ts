import { join } from 'node:path';
import { WsError } from '../../platform/errors.ts';
import { Disk } from '../../platform/files/disk.ts';
import type { Workspace } from './workspace.ts';

export type TemplateValues = Readonly<Record<string, string | undefined>>;

/** Uses the project's own template from `.claude/templates/` if there is one. */
export function projectTemplate(workspace: Workspace, name: string, values: TemplateValues): string {
  const own = workspace.folders && workspace.files.read(join(workspace.folders.base, 'templates', name));
  return own ? fill(own.text, values) : builtInTemplate(workspace, name, values);
}

export function builtInTemplate({ host }: Pick<Workspace, 'host'>, name: string, values: TemplateValues = {}): string {
  const path = join(host.packageRoot, 'templates', name);
  const file = new Disk().read(path);
  if (!file) throw new WsError('internal', `The template ${path} is missing`, 'Install claude-ws again.');
  return fill(file.text, values);
}

/** Replaces each `{{name}}`. A line whose placeholder has no value is left out. */
function fill(template: string, values: TemplateValues): string {
  const isAbsent = (name: string): boolean => Object.hasOwn(values, name) && values[name] === undefined;
  return template
    .split('\n')
    .filter((line) => ![...line.matchAll(/\{\{(\w+)\}\}/g)].some(([, name = '']) => isAbsent(name)))
    .join('\n')
    .replace(/\n{3,}/g, '\n\n')
    .replace(/\n+$/, '\n')
    .replace(
      /\{\{(\w+)\}\}/g,
      (placeholder, name: string) => (Object.hasOwn(values, name) && values[name]) || placeholder,
    );
}
