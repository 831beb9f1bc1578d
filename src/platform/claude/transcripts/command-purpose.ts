const LOOKS_AROUND =
  /^(?:cd|ls|cat|head|tail|grep|rg|find|wc|echo|printf|sed|awk|jq|sort|test|\[|which|type|diff|stat|sleep|export|source|git|gh|curl|kill|pkill|lsof|ps|rm|mv|cp|mkdir|chmod|for|if|while|#)$/;
const CHECK = /test|spec|lint|typecheck|tsc|build|vet|clippy|check|fmt|format|jest|compile/;
const SAME_CHECK: Readonly<Record<string, string>> = { spec: 'test', jest: 'test', tsc: 'typecheck', compile: 'build' };

/**
 * What a command is for: `install NAME`, a check such as `test`, or else its program. Runs with the same purpose stand
 * in for each other. `undefined` for one that only looks around or handles files and git, whose failure is a slip.
 */
export function purposeOf(command: string): string | undefined {
  for (const part of (command.split('\n', 1)[0] ?? '').slice(0, 400).split(/&&|\|\||;/)) {
    const words = part.trim().split(/\s+/);
    const [program, ...rest] = words.slice(
      Math.max(
        0,
        words.findIndex((word) => !/^\w+=|^(?:sudo|time)$/.test(word)),
      ),
    );
    if (!program || LOOKS_AROUND.test(program)) continue;
    const [verb = '', name] = rest.filter((word) => /^[\w@]/.test(word) && !word.includes('>'));
    if (/^(?:install|add|get|i)$/.test(verb) && name) return `install ${name}`;
    const check = CHECK.exec([program, ...rest.slice(0, 4)].join(' '))?.[0];
    return check ? (SAME_CHECK[check] ?? check) : program;
  }
  return undefined;
}

/** The program that the shell could not find. */
export function missingProgram(output: string): string | undefined {
  const match = /command not found: ([\w.-]+)|([\w.-]{1,40}): (?:command )?not found$/m.exec(output.slice(0, 1000));
  return match?.[1] ?? match?.[2];
}

/** The command starts this program, perhaps by its full path. */
export function runs(command: string, program: string | undefined): boolean {
  const starts = command
    .replace(/"[^"]*"|'[^']*'/g, '')
    .split(/&&|[|;\n]/)
    .map((part) => /^\s*(?:\w+=\S* |sudo |time )*(\S*)/.exec(part)?.[1] ?? '');
  return starts.some((start) => start.split('/').at(-1) === program);
}
