import { join } from 'node:path';
import type { DraftWorkspace } from '../../../core/workspace/workspace.ts';
import { inertLine } from '../../../platform/markdown/escape.ts';
import { insertBlock, joinLines } from '../../../platform/markdown/lines.ts';
import { readDocument } from '../../../platform/markdown/read-document.ts';
import { formatDay, formatMinute } from '../../../platform/text/dates.ts';
import { shorten } from '../../../platform/text/phrases.ts';
import type { Fields } from '../record.ts';
import { fileFor, resolutionOf } from './entries.ts';

/** Marks a log entry that repeats a record, so that a search does not find both. */
export const MIRROR_MARK = '<!-- claude-ws:mirror v1 -->';

const TITLES = { activity: 'Activity Log', decisions: 'Decision Log', errors: 'Error Log' };

type Values = Readonly<Record<string, string | readonly string[] | undefined>>;

function addEntry(
  { files }: DraftWorkspace,
  folder: string,
  log: keyof typeof TITLES,
  heading: string,
  values: Values,
  isMirror: boolean,
): void {
  const path = join(folder, 'logs', `${log}.md`);
  const fields = Object.entries(values).flatMap(([label, value]) => {
    if (!value?.length) return [];

    return typeof value === 'string'
      ? ['', `**${label}**: ${inertLine(value)}`]
      : ['', `**${label}**:`, ...value.map((item) => `- ${inertLine(item)}`)];
  });
  const document = readDocument(files, path);
  const lines = document?.lines ?? [`# ${TITLES[log]}`];
  const newest = document?.headings.find(({ level }) => level === 2)?.start ?? lines.length;
  files.write(
    path,
    joinLines(
      insertBlock(lines, newest, [`## ${heading}`, ...fields, '', ...(isMirror ? [MIRROR_MARK, ''] : []), '---']),
    ),
  );
}

export type Activity = {
  readonly title: string;
  readonly task?: string;
  readonly plan?: string;
  readonly status?: string;
  readonly items?: readonly string[];
  readonly files?: readonly string[];
  readonly score?: string;
  readonly commit?: string;
};

const titled = (date: Date, text: string): string => `${formatDay(date)}: ${shorten(inertLine(text), 80, '...')}`;

export function logActivity(
  workspace: DraftWorkspace,
  folder: string,
  activity: Activity,
  date = workspace.now,
  isMirror = false,
): void {
  const { title, task = title, plan, status = 'COMPLETE', items, files, score, commit } = activity;
  const values = {
    Task: task,
    Plan: plan,
    Status: status,
    'Completed Items': items,
    'Files Modified': files,
    'Review Score': score,
    Commit: commit,
  };
  addEntry(workspace, folder, 'activity', titled(date, title), values, isMirror);
}

const ERROR_CATEGORIES = {
  TEST_FAILURE: /\btests?\b/i,
  BUILD_ERROR: /\b(build|compil)/i,
  VALIDATION_ERROR: /\b(valid|lint)/i,
};

export function logRecord(workspace: DraftWorkspace, folder: string, record: Fields, date: Date): void {
  const { content, rationale, context, cause, prevention, files, kind } = record;
  const setting = typeof context === 'string' ? context : files?.join(', ');
  if (fileFor(kind) === 'decisions') {
    addEntry(
      workspace,
      folder,
      'decisions',
      titled(date, content),
      { Context: setting, Decision: content, Rationale: rationale },
      true,
    );
  } else if (kind === 'failure') {
    const category = Object.entries(ERROR_CATEGORIES).find(([, words]) => words.test(content))?.[0] ?? 'UNKNOWN';
    const resolution = resolutionOf(record);
    const Status = resolution.startsWith('UNRESOLVED') ? 'UNRESOLVED' : 'RESOLVED';
    const values = {
      Error: content,
      Context: setting,
      'Root Cause': cause ?? rationale,
      Resolution: resolution,
      Prevention: prevention,
      Status,
    };
    addEntry(workspace, folder, 'errors', `${formatMinute(date)} - ${category}`, values, true);
  } else {
    logActivity(workspace, folder, { title: content, task: `Recorded a ${kind}: ${content}`, files }, date, true);
  }
}
