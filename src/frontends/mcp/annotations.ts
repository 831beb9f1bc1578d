import type { ToolAnnotations } from '@modelcontextprotocol/server';

const names = (text: string): string[] => text.trim().split(/\s+/);

/** They change nothing of the user's. Some update a cache, or tell the gate that they were called. */
const READING = names(`
  workspace_status checkpoint_resume plan_show session_show session_search memory_show
  get_briefing context_check recall recall_for_file trace_chain get_graph check_rules health export_data
  index_project find_code analyze_impact get_protocol_config get_compliance_status memory_query memory_recent`);

/** They add, and never remove or replace anything. */
const ADDING = names(`
  plan_new research_add context_add memory_add memory_correct remember remember_batch link_memories add_rule
  verify_protocol_compliance authorize_file_operation initialize_protocol_config memory_set_mode`);

/** They can run one of the user's commands, which may do anything. */
const RUNNING = names('memory_write memory_ralph');

/** Plan mode refuses every tool that is not read-only. A tool that is not listed counts as destructive. */
export function annotationsOf(name: string): ToolAnnotations {
  if (READING.includes(name)) return { readOnlyHint: true, openWorldHint: false };
  return { readOnlyHint: false, destructiveHint: !ADDING.includes(name), openWorldHint: RUNNING.includes(name) };
}
