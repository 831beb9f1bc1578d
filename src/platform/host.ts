import { isAbsolute, join } from 'node:path';

export type Environment = Readonly<Record<string, string | undefined>>;

/** The operating system. Code that differs by system takes it as a parameter, so that any system can test it. */
export type System = NodeJS.Platform;

/** All that we take from the process. It is read here once and passed down. */
export type Host = {
  readonly env: Environment;
  readonly home: string;
  readonly cwd: string;
  /** Where `bin/` and `templates/` are. */
  readonly packageRoot: string;
  readonly now: () => Date;
  /** True in the MCP server, where every request comes from the model and not from the user. */
  readonly isAgent?: boolean;
};

export function currentHost(packageRoot: string): Host {
  const { env } = process;
  const home = homeFolder(env);
  return { env, home, cwd: workingDirectory(env) ?? home, packageRoot, now: () => new Date() };
}

/** Git Bash and others set HOME on Windows too, but there Claude Code goes by USERPROFILE. */
export function homeFolder(env: Environment, system: System = process.platform): string {
  return (system === 'win32' ? env.USERPROFILE : env.HOME) || process.getBuiltinModule('node:os').homedir();
}

export function isDebugging(): boolean {
  return process.env.CLAUDE_WS_DEBUG === '1';
}

/** Whether this process runs in Claude Code's Bash sandbox. */
export function isSandboxed(): boolean {
  return process.env.SANDBOX_RUNTIME === '1';
}

function workingDirectory(env: Environment): string | undefined {
  try {
    return process.cwd();
  } catch {
    // The working folder has been deleted. Its old name is used so that the error can say which folder is missing.
    return env.PWD;
  }
}

const USER_FOLDERS = {
  config: ['XDG_CONFIG_HOME', '.config'],
  state: ['XDG_STATE_HOME', '.local/state'],
  cache: ['XDG_CACHE_HOME', '.cache'],
} as const;

export function userFolder(host: Host, kind: keyof typeof USER_FOLDERS): string {
  const [variable, fallback] = USER_FOLDERS[kind];
  const base = host.env[variable];
  return join(base && isAbsolute(base) ? base : join(host.home, fallback), 'claude-ws');
}
