import { posix } from 'node:path';

const MAX_COMMAND = 30_000;
const MAY_CHANGE = /\b(?:rm|mv|cp|sed|perl|tee|touch|ln|python3?|node)\b|(?<![2&=-])>(?!&| ?\/dev)/;
const HEREDOC = /<<-? ?(['"]?)(\w+)\1([^\n]*)\n([\s\S]*?)(?:\n\s*\2(?=\s|$)|$)/g;
const TOKEN = /#[^\n]*|\d?>&\d|[\d&]?>>?|[;&|\n()<]|(?:"(?:\\[\s\S]|[^"\\])*"|'[^']*'|\\[\s\S]|[^\s;&|()<>"'\\])+/g;
const SCRIPT_WRITES = /\.write_text\(|writeFileSync\(|open\([^)\n]{1,200}, ?['"][wa]/;
const SCRIPT_PATH =
  /(?:(?:Path|writeFileSync)\(|^\w{1,10} ?= ?)['"]([\w./-]+\.\w{1,8})['"]|open\(['"]([\w./-]+)['"], ?['"][wa]/gm;
const NOT_THE_PROJECTS = /(?:^|\/)(?:\.git|node_modules|__pycache__)(?:\/|$)|\.(?:log|bak|tmp|pid)$/;

/**
 * The paths that a shell command writes, moves or deletes, as far as its words tell. A shell parser would cost the
 * hooks more than all their other work, so a path with a variable in it is left out.
 */
export function pathsChangedBy(command: string, startFolder: string): string[] {
  const text = command.slice(0, MAX_COMMAND);
  if (!MAY_CHANGE.test(text)) return [];
  const scripts: string[] = [];
  const bare = text.replaceAll('\\\n', ' ').replace(HEREDOC, (_, __, ___, rest: string, body: string) => {
    scripts.push(body);
    return rest;
  });
  const paths: string[] = [];
  let folder: string | undefined = startFolder.replaceAll('\\', '/');
  const resolve = (path: string): string | undefined => {
    if (path === '' || /[$`~{\n]|^-/.test(path)) return undefined;
    return /^(?:\w:)?\//.test(path) ? posix.normalize(path) : folder && posix.join(folder, path);
  };
  for (const { words, outputs } of simpleCommands(bare)) {
    const isScript = /^(?:python3?|node)$/.test(words[0] ?? '');
    const written = isScript ? scripts.splice(0).flatMap(pathsWrittenIn) : changedBy(words);
    paths.push(...[...written, ...outputs].flatMap((path) => resolve(path) ?? []));
    if (words[0] === 'cd') folder = resolve(words[1] ?? '');
  }
  return [...new Set(paths.filter((path) => !NOT_THE_PROJECTS.test(path)))];
}

type SimpleCommand = { readonly words: string[]; readonly outputs: string[] };

function simpleCommands(text: string): SimpleCommand[] {
  const commands: SimpleCommand[] = [];
  let current: SimpleCommand = { words: [], outputs: [] };
  let previous = '';
  for (const token of [...(text.match(TOKEN) ?? []), '\n']) {
    const word = token.replace(/"([^"]*)"|'([^']*)'|\\(.)/g, '$1$2$3');
    if (/^[;&|\n()]$/.test(token)) {
      commands.push(current);
      current = { words: [], outputs: [] };
    } else if (/^[1&]?>>?$/.test(previous)) current.outputs.push(word);
    else if (/^(?:#|[\d&]?>|<)/.test(token) || /^(?:\d>>?|<)$/.test(previous)) {
      // A comment, a redirection or the file that it names is no argument.
    } else if (current.words.length > 0 || !/^(?:\w+=|(?:sudo|then|do|else|command)$)/.test(token))
      current.words.push(word);
    previous = token;
  }
  return commands;
}

function changedBy([program = '', ...rest]: readonly string[]): string[] {
  if (program === 'git') return /^(?:mv|rm)$/.test(rest[0] ?? '') ? changedBy(rest) : [];
  const operands = rest.filter((word) => word !== '' && !word.startsWith('-'));
  if (['rm', 'touch', 'tee'].includes(program)) return operands;
  if (program === 'sed' || program === 'perl') {
    if (!rest.some((word) => /^-(?:[\dEnpr]*i|-in-place)/.test(word))) return [];
    const scripts = rest.filter((_, index) => /^-\w*e$/.test(rest[index - 1] ?? ''));
    return scripts.length > 0 ? operands.filter((word) => !scripts.includes(word)) : operands.slice(1);
  }
  if (!['mv', 'cp', 'ln'].includes(program)) return [];
  const [sources, target = ''] = [operands.slice(0, -1), operands.at(-1)];
  const isFolder = sources.length > 1 || /(?:^\.|\/)$/.test(target);
  const targets = isFolder ? sources.map((source) => posix.join(target, posix.basename(source))) : [target];
  return program === 'mv' ? [...sources, ...targets] : targets;
}

function pathsWrittenIn(script: string): string[] {
  return SCRIPT_WRITES.test(script) ? [...script.matchAll(SCRIPT_PATH)].map((match) => match[1] ?? match[2] ?? '') : [];
}
