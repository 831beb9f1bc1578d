import { displayPath, type Workspace } from '../../../core/workspace/workspace.ts';
import { MentionIndex } from '../../../platform/markdown/mentions.ts';
import { plural, thousands } from '../../../platform/text/phrases.ts';
import { oversizedAgentMemories } from '../../loaded/agent-memories.ts';
import { deadImports, type UnreadAgentsFile, unreadAgentsFiles } from '../../loaded/instruction-faults.ts';
import { referencesParser } from '../../memory/references.ts';
import { importSubject } from '../correct-import.ts';
import { finding, type Rule } from '../finding.ts';

const MAX_STUB_SIZE = 2000;

export const importDead: Rule = ({ workspace }) =>
  deadImports(workspace).map((dead) => {
    const { path, line, target, correction } = dead;
    const file = displayPath(workspace, path);
    const fault = correction
      ? `but an import starts from its own file's folder, so nothing is loaded. Write @${correction}`
      : 'which is not there, so nothing is loaded';
    return finding('import-dead', {
      subject: importSubject(workspace, dead),
      title: 'Dead import',
      message: `${file} imports @${target} on line ${line}, ${fault}`,
      brief: correction ? `@${target} in ${file} (write @${correction})` : `@${target} in ${file}`,
      actions: correction ? ['update', 'keep'] : ['keep'],
      path,
    });
  });

/** A CLAUDE.md with rules of its own that names AGENTS.md has chosen to keep it out of every session. */
function isReadOnDemand({ files }: Workspace, { path, shadowedBy }: UnreadAgentsFile): boolean {
  const shadow = files.parse(referencesParser, shadowedBy);
  return (
    shadow !== undefined && shadow.size > MAX_STUB_SIZE && new MentionIndex().add(shadow.value.mentions).names(path)
  );
}

export const agentsUnread: Rule = ({ workspace }) =>
  unreadAgentsFiles(workspace)
    .filter((unread) => !isReadOnDemand(workspace, unread))
    .map(({ path, lines, shadowedBy }) => {
      const [subject, shadow] = [displayPath(workspace, path), displayPath(workspace, shadowedBy)];
      const message = `Claude Code never loads ${subject} (${plural(lines, 'line')}), because ${shadow} takes its place and does not import it`;
      return finding('agents-unread', { subject, title: 'Unread AGENTS.md', message, path });
    });

export const agentMemoryOver: Rule = ({ workspace }) =>
  oversizedAgentMemories(workspace)
    .toSorted((left, right) => right.linesNotLoaded - left.linesNotLoaded)
    .map(({ name, scope, path, lines, size, linesNotLoaded }) => {
      const lost = linesNotLoaded > 0 ? `the last ${plural(linesNotLoaded, 'line')}` : 'the end';
      return finding('agent-memory-over', {
        subject: scope === 'project' ? name : `${scope}/${name}`,
        title: "Compress a subagent's memory",
        message: `The memory of the subagent ${name} has ${plural(lines, 'line')} and ${thousands(size)} characters; it does not load ${lost}`,
        brief: `${name} (${lost})`,
        path,
      });
    });
