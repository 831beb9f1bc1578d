import { resolve } from 'node:path';
import { oneOf } from '../../../platform/one-of.ts';
import { oneLine } from '../../../platform/text/printable.ts';
import { ACTIVITY_TAG, logWork } from '../../../protocols/knowledge/activity.ts';
import { auditTranscript } from '../../../protocols/knowledge/audit.ts';
import { toDaem0nExport } from '../../../protocols/knowledge/daem0n.ts';
import type { Activity } from '../../../protocols/knowledge/goodvibes/log-entries.ts';
import { exportToGoodvibes } from '../../../protocols/knowledge/goodvibes/write-goodvibes.ts';
import { importBatch } from '../../../protocols/knowledge/import-records.ts';
import { readBatch } from '../../../protocols/knowledge/read-batch.ts';
import { recall } from '../../../protocols/knowledge/recall.ts';
import { addRule, checkRules, listRules, type RuleFields, updateRule } from '../../../protocols/knowledge/rules.ts';
import { readStore } from '../../../protocols/knowledge/store.ts';
import { mergeDuplicates, pruneRecords } from '../../../protocols/knowledge/upkeep.ts';
import { printJson, printMessage } from '../../output.ts';
import { resultText, ruleText } from '../../record-text.ts';
import { type CommandSpec, countOf } from '../command.ts';
import type { Invocation } from '../invocation.ts';

type RuleOptions = Pick<RuleFields, 'mustDo' | 'mustNot' | 'askFirst'> & {
  warning?: string[];
  priority?: string;
  disable?: boolean;
  enable?: boolean;
};

const RULE_ACTIONS = ['list', 'add', 'update', 'check'] as const;

export const UPKEEP_COMMANDS: readonly CommandSpec[] = [
  {
    usage: 'knowledge rule [action] [text...]',
    summary: 'Rules: "list", "add TRIGGER", "update ID" or "check ACTION"',
    example: 'knowledge rule add "adding an endpoint" --must-do "Add a rate limit"',
    suggest: () => RULE_ACTIONS,
    options: [
      { flags: '--must-do <text>', help: 'What must be done', repeats: true },
      { flags: '--must-not <text>', help: 'What must not', repeats: true },
      { flags: '--ask-first <text>', help: 'What to ask about', repeats: true },
      { flags: '--warning <text>', help: 'What to beware of', repeats: true },
      { flags: '--priority <number>', help: 'Higher ones come first' },
      { flags: '--disable', help: 'Stop applying it' },
      { flags: '--enable', help: 'Apply it again' },
    ],
    run: (invocation, [action = 'list', text = ''], options: RuleOptions) => rule(invocation, action, text, options),
  },
  {
    usage: 'knowledge prune',
    summary: 'Show the old records that have no outcome or link; --yes archives them',
    example: 'knowledge prune --older-than 180 --yes',
    options: [
      { flags: '--older-than <days>', help: '90 by default' },
      { flags: '--duplicates', help: 'Merge duplicates instead' },
    ],
    async run(invocation, _, { olderThan, duplicates }: { olderThan?: string; duplicates?: boolean }) {
      const { flags } = invocation;
      const { count } = await invocation
        .with({ dryRun: flags.dryRun || !flags.yes })
        .apply(duplicates ? mergeDuplicates : pruneRecords(countOf(olderThan, 90, 0)));
      if (!flags.yes && count > 0) printMessage('Pass --yes to do it.');
    },
  },
  {
    usage: 'knowledge import <file>',
    summary: "Import a Daem0n export, a goodvibes file or folder, or another project's log",
    example: 'knowledge import daem0n-export.json',
    async run(invocation, [file = '']) {
      await invocation.apply(importBatch(readBatch(invocation.workspace, resolve(invocation.host.cwd, file))));
    },
  },
  {
    usage: 'knowledge export',
    summary: "Print all records in Daem0n's format, or write them to .goodvibes/",
    example: 'knowledge export > knowledge.json',
    options: [{ flags: '--format <format>', help: "Daem0n's by default", choices: ['daem0n', 'goodvibes'] }],
    async run(invocation, _, { format }: { format?: string }) {
      const { workspace } = invocation;
      if (format === 'goodvibes') await invocation.apply(exportToGoodvibes);
      else printJson(toDaem0nExport(readStore(workspace), workspace.root, workspace.now));
    },
  },
  {
    usage: 'knowledge log [title...]',
    summary: "Log work that was done, also in goodvibes' activity log; with no title, list it",
    example: 'knowledge log "CSV export" --item "Wrote the writer" --file src/export.ts',
    options: [
      { flags: '--task <text>', help: 'What was asked' },
      { flags: '--plan <file>', help: 'The plan that it followed' },
      { flags: '--status <status>', help: 'COMPLETE by default' },
      { flags: '--item <text>', help: 'Something completed', repeats: true },
      { flags: '--file <path>', help: 'A file modified', repeats: true },
      { flags: '--score <score>', help: "The review's score" },
      { flags: '--commit <hash>', help: 'The commit' },
    ],
    async run(invocation, [title], options: Omit<Activity, 'title'> & { item?: string[]; file?: string[] }) {
      const { task, plan, status, item: items, file, score, commit } = options;
      if (title)
        return void (await invocation.apply(
          logWork({
            title,
            task,
            plan,
            status,
            items,
            files: file?.map((path) => invocation.pathOf(path)),
            score,
            commit,
          }),
        ));
      const { results } = recall(invocation.workspace, { tags: [ACTIVITY_TAG], limit: 20 });
      invocation.show(
        { version: 1, results },
        () => results.map(resultText).join('\n\n') || 'No work has been logged.',
      );
    },
  },
  {
    usage: 'knowledge audit <transcript>',
    summary: 'Check that a session consulted memory before editing, and recorded its work and errors',
    example: 'knowledge audit session.jsonl',
    run(invocation, [path = '']) {
      const violations = auditTranscript(resolve(invocation.host.cwd, path));
      const lines = violations.map(({ rule: name, message }) => oneLine(`${name}: ${message}`));
      invocation.show({ version: 1, violations }, () => lines.join('\n') || 'No violations.');
      if (violations.length > 0) process.exitCode = 1;
    },
  },
];

async function rule(invocation: Invocation, action: string, text: string, options: RuleOptions): Promise<void> {
  const { mustDo, mustNot, askFirst, warning, priority, disable, enable } = options;
  const fields = {
    mustDo,
    mustNot,
    askFirst,
    warnings: warning,
    priority: priority === undefined ? undefined : countOf(priority, 0, 0),
    enabled: disable ? false : enable,
  };
  const verb = oneOf(RULE_ACTIONS, action, 'action on rules');
  if (verb === 'add' || verb === 'update') {
    await invocation.apply(verb === 'add' ? addRule({ ...fields, trigger: text }) : updateRule(text, fields));
    return;
  }
  const rules = verb === 'check' ? checkRules(invocation.workspace, text) : listRules(invocation.workspace);
  invocation.show(
    { version: 1, rules },
    () => rules.map(ruleText).join('\n') || (verb === 'check' ? 'No rule applies.' : 'No rules.'),
  );
}
