import { basename, join } from 'node:path';
import type { Edit, Workspace } from '../../core/workspace/workspace.ts';
import { readClientState } from '../../platform/claude/known-projects.ts';
import { clientSpelling } from '../../platform/claude/project-name.ts';
import { isPlaceholder } from '../../platform/claude/sandbox.ts';
import { asArray, asObject, asString, type JsonObject } from '../../platform/json.ts';
import { parseStrictly } from '../../platform/json-edit.ts';
import { parseMarkdown } from '../../platform/markdown/document.ts';
import { codeSpan, inertLine } from '../../platform/markdown/escape.ts';
import { joinLines, replaceLines } from '../../platform/markdown/lines.ts';
import { blocksIn } from '../../platform/markdown/sections.ts';
import { plural, shorten } from '../../platform/text/phrases.ts';
import { findSecret, maskSecrets } from '../../platform/text/secrets.ts';
import { addEntry, sectionTitled } from '../memory/add-entry.ts';
import { requireMemory, writeMemory } from '../memory/write-memory.ts';

const TITLE = 'Available Tools';
const OWN_ENTRY = /^- `.*` \(MCP, (user|project|local)\)/;
const MAX_SERVERS = 30;

/** One line for each MCP server that Claude Code has here. */
export function toolEntries({ host, claude, files, problems, root, projectPath }: Workspace): string[] {
  const state = readClientState(host, claude.configFolder);
  const path = join(root, '.mcp.json');
  const shared = isPlaceholder(path) ? {} : problems.attempt(() => parseStrictly(files.read(path)?.text ?? '{}', path));
  const scopes = {
    user: state,
    project: shared,
    local: asObject(asObject(state.projects)[clientSpelling(projectPath)]),
  };
  const entries = Object.entries(scopes).flatMap(([scope, config]) =>
    Object.entries(asObject(config?.mcpServers)).map(([name, server]): [string, string] => {
      const hint = inertLine(shorten(maskSecrets(hintFor(asObject(server))), 80, '...'));
      return [name, `- ${codeSpan(shorten(maskSecrets(name), 60, '...'))} (MCP, ${scope})${hint && `: ${hint}`}`];
    }),
  );
  return [...new Map(entries.filter(([name]) => name !== 'claude-ws')).values()].slice(0, MAX_SERVERS);
}

/** Describes a server by its package's name at most, because arguments, URLs and variables can hold secrets. */
function hintFor({ description, url, command, args }: JsonObject): string {
  if (typeof description === 'string') return description;
  if (typeof url === 'string') return URL.canParse(url) ? `at ${new URL(url).hostname}` : 'remote';
  const program = basename(
    asString(command)
      ?.split(' ')
      .find((word) => !word.includes('=')) ?? '',
  );
  const first = asString(asArray(args).find((arg) => arg !== '-y' && arg !== '--yes')) ?? '';
  const name = /^((?:@[a-z][a-z-]*\/)?[a-z][a-z0-9-]*)(@[\w.]+)?$/.exec(first)?.[1];
  const isPackage = name && /^(npx|uvx|bunx|pnpx)$/.test(program) && !findSecret(name);
  return program && `runs ${isPackage ? name : program}`;
}

/** Updates the list of tools in MEMORY.md, and keeps any lines that the user added to that section. */
export const refreshTools: Edit = (workspace) => {
  const memory = requireMemory(workspace);
  const section = sectionTitled(memory, TITLE);
  const entries = toolEntries(workspace);
  const own = (section ? blocksIn(memory, section.body) : []).filter(({ start }) =>
    OWN_ENTRY.test(memory.lines[start] ?? ''),
  );
  const lines = own.reduceRight(
    (kept, { start }, index) => replaceLines(kept, { start, end: start + 1 }, index === 0 ? entries : []),
    [...memory.lines],
  );
  writeMemory(
    workspace,
    own.length > 0 || entries.length === 0 ? lines : addEntry(parseMarkdown(joinLines(lines)), TITLE, entries),
  );
  return { description: `Listed ${plural(entries.length, 'MCP server')} in MEMORY.md` };
};
