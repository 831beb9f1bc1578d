import { type Project, sessionProject } from '../../core/workspace/project.ts';
import { survivingFolder } from '../../features/sessions/agent-folder.ts';
import { PROBE_FIELD } from '../../features/setup/hook-commands.ts';
import { type Payload, readPayload } from '../../platform/claude/hook-payload.ts';
import { describeError } from '../../platform/errors.ts';
import { explainedByState } from '../../platform/files/state-folder.ts';
import type { Host } from '../../platform/host.ts';
import { toJson } from '../../platform/json.ts';
import { oneLine } from '../../platform/text/printable.ts';
import { print } from '../output.ts';
import type { HookReply } from './hook.ts';

const STDIN_WAIT_MS = 1000;
const GIT_TIMEOUT_MS = 1000;

/** Never fails: exit code 2 would block Claude Code, and any other would lose the reply. */
export async function inHookShell(
  host: Host,
  event: string,
  folder: string | undefined,
  work: (project: Project, payload: Payload) => Promise<HookReply>,
): Promise<void> {
  try {
    const payload = await readPayload(STDIN_WAIT_MS);
    if (payload.fields[PROBE_FIELD]) return print(toJson({ [PROBE_FIELD]: VERSION }, 0));
    const launched = host.env.CLAUDE_PROJECT_DIR || payload.cwd;
    const launchFolder = folder ?? (launched && survivingFolder(host, payload.sessionId, launched, payload.cwd));
    const reply = await work(sessionProject(host, launchFolder, payload.cwd, GIT_TIMEOUT_MS), payload);
    if (reply) print(typeof reply === 'string' ? reply : toJson(reply, 0));
  } catch (error) {
    // The status says so at the session's start, and once is enough.
    if (event !== 'session-start' && explainedByState(host, error)) return;
    print(toJson({ systemMessage: oneLine(`claude-ws hook ${event}: ${describeError(error)}`) }, 0));
  }
}
