import { resolve } from 'node:path';
import { type Committed, commitEdit, planEdit } from '../../core/history/commit.ts';
import { diffOf } from '../../core/history/history.ts';
import { flagLayer, isUserOnly } from '../../core/settings/read-settings.ts';
import type { Edit, Outcome, Workspace } from '../../core/workspace/workspace.ts';
import { type Change, isEmptyChange } from '../../platform/changes/change.ts';
import type { DiffLine } from '../../platform/changes/diff.ts';
import { refuseAgent } from '../../platform/claude/agent.ts';
import type { Host } from '../../platform/host.ts';
import { writeAll } from '../../platform/stdio.ts';
import { oneLine, printable } from '../../platform/text/printable.ts';
import { print, printJson, printMessage } from '../output.ts';
import { type PlaceFlags, workspaceAt } from '../place-flags.ts';
import { type CommandLine, guardCommandEdit } from './command-gate.ts';

export type CommonFlags = PlaceFlags & { readonly json?: boolean; readonly dryRun?: boolean; readonly yes?: boolean };

const DIFF_COLORS: Readonly<Record<DiffLine['kind'], number>> = { file: 1, hunk: 36, added: 32, removed: 31, same: 0 };

/** One run of a command: its workspace, and how results reach the user. */
export class Invocation {
  private opened: Workspace | undefined;

  constructor(
    readonly host: Host,
    readonly flags: CommonFlags,
    private readonly line: CommandLine,
  ) {}

  get workspace(): Workspace {
    const guarded = Object.keys(flagLayer(this.flags.set ?? []).values).find(isUserOnly);
    if (guarded) refuseAgent(this.host, `override ${guarded}`);
    this.opened ??= workspaceAt(this.host, this.flags);
    return this.opened;
  }

  with(flags: CommonFlags): Invocation {
    return Object.assign(new Invocation(this.host, { ...this.flags, ...flags }, this.line), { opened: this.workspace });
  }

  get canPrompt(): boolean {
    return Boolean(process.stdin.isTTY && process.stderr.isTTY) && !this.flags.json;
  }

  /** Resolves a typed path from the current folder, or from the project's top if it exists only there. */
  pathOf(given: string): string {
    const { launchFolder, root, files } = this.workspace;
    const [here, fromTop] = [resolve(launchFolder, given), resolve(root, given)];
    return !files.exists(here) && files.exists(fromTop) ? fromTop : here;
  }

  /** Prints `data` for `--json`, and otherwise the text. */
  show(data: unknown, text: () => string): void {
    if (this.flags.json) printJson(data);
    else print(text());
  }

  /** Makes the change in silence. No command may write in another way, because this is where the gate is asked. */
  commit<Result extends Outcome>(edit: Edit<Result>, workspace = this.workspace): Promise<Committed<Result>> {
    return commitEdit(workspace, guardCommandEdit(this.host, this.line, edit));
  }

  /** Makes the change and says how to undo it, or with `--dry-run` prints its diff. */
  async apply<Result extends Outcome>(edit: Edit<Result>, workspace = this.workspace): Promise<Result> {
    const { json, dryRun } = this.flags;
    const { change, outcome, id, recovered } = dryRun
      ? { ...(await planEdit(workspace, edit)), id: undefined, recovered: [] }
      : await this.commit(edit, workspace);
    for (const notice of recovered) printMessage(notice);
    const changed = !isEmptyChange(change);
    const notes = (outcome.notes ?? []).map((note) => note.replaceAll('\n', ' '));
    const report = [oneLine(outcome.description), ...notes].join('\n');
    if (json) {
      const diff = dryRun ? diffOf(workspace, change).map(({ text }) => text) : undefined;
      const details = { changed, dryRun: Boolean(dryRun), files: filesOf(change), diff: diff?.join('\n') };
      printJson({ id: id ?? null, ...outcome, changeId: id ?? null, ...details });
    } else if (dryRun) {
      this.printDiff(diffOf(workspace, change));
      printMessage(`Dry run, nothing was written. The result would be:\n${report}`);
    } else {
      print(report);
      if (changed)
        printMessage('undoes' in outcome ? `To take this back: claude-ws undo ${id}` : 'To undo: claude-ws undo');
    }
    return outcome;
  }

  printDiff(lines: readonly DiffLine[]): void {
    const isColored = process.stdout.isTTY && !this.host.env.NO_COLOR;
    const paint = ({ kind, text }: DiffLine): string => {
      const line = printable(text).replaceAll('\n', ' ');
      return isColored ? `\u001b[${DIFF_COLORS[kind]}m${line}\u001b[0m\n` : `${line}\n`;
    };
    writeAll(1, lines.map(paint).join(''));
  }

  /** Says what could not be read, and keeps what was parsed for next time. */
  finish(): void {
    this.opened?.cache.save();
    for (const problem of this.opened?.problems.all() ?? []) printMessage(`claude-ws: ${oneLine(problem)}`);
  }
}

function filesOf({ edits }: Change): Array<{ path: string; action: string }> {
  return edits.map(({ path, before, after }) => ({ path, action: before ? (after ? 'edit' : 'delete') : 'create' }));
}
