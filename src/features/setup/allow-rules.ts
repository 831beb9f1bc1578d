import { SKILLS } from './guidance-files.ts';
import { SERVER_NAME } from './mcp-config.ts';

const PLUGIN_NAME = 'ws';

const names = (text: string): string[] => text.trim().split(/\s+/);

/**
 * The tools that run without a prompt: each only reads, or makes a change that `undo` takes back. Any other tool asks.
 * `remember` can check evidence with a command, but only with one that the user has listed in `commands.allowed`.
 */
export const ALLOWED_TOOLS: readonly string[] = names(`
  workspace_status checkpoint_save checkpoint_resume checkpoint_clear
  plan_new plan_show plan_check plan_complete plan_cancel session_save session_show session_search
  research_add context_add memory_show memory_add memory_correct memory_forget memory_compress housekeep undo
  get_briefing context_check remember remember_batch recall recall_for_file record_outcome
  link_memories unlink_memories trace_chain get_graph add_rule update_rule check_rules health
  prune_memories cleanup_memories compact_memories export_data import_data ingest_doc
  index_project find_code analyze_impact get_protocol_config get_compliance_status memory_query memory_recent`);

/** Claude Code names our server and skills in one way after `install`, and in another when the plugin brings them. */
export type Source = 'install' | 'plugin';

export function serverRule(source: Source): string {
  return source === 'plugin' ? `mcp__plugin_${PLUGIN_NAME}_${SERVER_NAME}` : `mcp__${SERVER_NAME}`;
}

export function allowRules(source: Source): string[] {
  return [
    ...SKILLS.map((skill) => `Skill(${source === 'plugin' ? `${PLUGIN_NAME}:` : ''}${skill})`),
    ...ALLOWED_TOOLS.map((tool) => `${serverRule(source)}__${tool}`),
  ];
}
