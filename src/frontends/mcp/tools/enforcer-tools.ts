import * as z from 'zod';
import type { Workspace } from '../../../core/workspace/workspace.ts';
import { describeError, WsError } from '../../../platform/errors.ts';
import { readAudit, summarizeAudit } from '../../../protocols/gate/audit-log.ts';
import { HOOK_POINTS, type Protocol } from '../../../protocols/gate/parse-policy.ts';
import { readGate } from '../../../protocols/gate/policy.ts';
import { createEnforcerFile } from '../../../protocols/gate/switch-gate.ts';
import { authorizeEdit, verifyCompliance } from '../../../protocols/gate/tokens.ts';
import { maybeText, type Tool, text, tool } from '../tool.ts';

const list = z.array(text).default([]);

function protocolOf(workspace: Workspace): Protocol | undefined {
  const gate = readGate(workspace, true);
  if (gate?.fault) throw new WsError('unreadable', gate.fault, 'The user must correct that file.');
  return gate?.policy?.protocol;
}

export const ENFORCER_TOOLS: readonly Tool[] = [
  tool(
    'verify_protocol_compliance',
    'free',
    'State the steps done and the checklist items checked. Gives a token for one edit',
    { hook: z.enum(HOOK_POINTS), tool_name: maybeText, protocol_steps_completed: list, checklist_items_checked: list },
    (args, { workspace, session }) => {
      const protocol = protocolOf(workspace) ?? { steps: [], items: [], minimumItems: 0, path: '', config: {} };
      return verifyCompliance(session, protocol, {
        hook: args.hook,
        tool: args.tool_name,
        steps: args.protocol_steps_completed,
        items: args.checklist_items_checked,
      });
    },
  ),
  tool(
    'authorize_file_operation',
    'free',
    'Use a token, so that the next Write or Edit goes through',
    { operation_token: text },
    ({ operation_token }, { session }) => {
      try {
        authorizeEdit(session, operation_token);
        return { authorized: true };
      } catch (error) {
        return { authorized: false, code: 'AUTHORIZATION_REQUIRED', error: describeError(error) };
      }
    },
  ),
  tool('get_protocol_config', 'free', 'The steps and checklist in force', {}, (_, { workspace }) => {
    const protocol = protocolOf(workspace);
    return { config_path: protocol?.path ?? null, config: protocol?.config ?? null };
  }),
  tool('get_compliance_status', 'free', 'How the checks have gone', {}, (_, { workspace }) => {
    const entries = readAudit(workspace).filter(({ event }) => event === 'verified' || event === 'violation');
    const { counts, recent } = summarizeAudit(entries);
    const recent_violations = recent.map(({ at, tool: name, detail }) => ({
      timestamp: at,
      tool_name: name,
      violations: detail?.split('; '),
    }));
    return { total_checks: entries.length, passed: counts.verified, failed: counts.violation, recent_violations };
  }),
  tool(
    'initialize_protocol_config',
    'workspace',
    'Create a .protocol-enforcer.json, which switches the gate on. It never overwrites',
    { scope: z.enum(['project', 'user']) },
    ({ scope }, { apply }) => apply(createEnforcerFile(scope)),
  ),
];
