import type { Workspace } from '../../core/workspace/workspace.ts';
import { settingsEnvironment } from '../../platform/claude/settings.ts';
import type { Environment } from '../../platform/host.ts';
import { asObject, asString } from '../../platform/json.ts';
import { findProgram, variableName } from '../../platform/programs.ts';

type Session = Pick<Workspace, 'host' | 'claude'>;

/** The environment of a session that is started from this shell, as far as it decides which programs are found. */
function agentEnvironment({ host, claude }: Session): Environment {
  const { PATH } = settingsEnvironment(claude.settings);
  return PATH === undefined ? host.env : { ...host.env, [variableName(host.env, 'PATH', process.platform)]: PATH };
}

/** What such a session's shell finds under a plain name. */
export function findOnAgentPath(session: Session, program: string): string | undefined {
  return findProgram(program, agentEnvironment(session), { isForShell: true });
}

/** A project's settings come with a clone, so no program on a PATH that they set is run. */
export function trustedEnvironment(session: Session): Environment {
  const settings = session.claude.settings.filter(({ scope }) => scope !== 'project' && scope !== 'local');
  return agentEnvironment({ host: session.host, claude: { ...session.claude, settings } });
}

export function isOnAgentPath(session: Session, program: string): boolean {
  return findOnAgentPath(session, program) !== undefined;
}

/** For `doctor`. A project's settings can set the PATH too, but must not decide what `install` writes. */
export function isOnPathHere(session: Session, program: string): boolean {
  const PATH = session.claude.settings.map(({ values }) => asString(asObject(values.env).PATH)).find(Boolean);
  return PATH ? findProgram(program, { PATH }, { isForShell: true }) !== undefined : isOnAgentPath(session, program);
}
