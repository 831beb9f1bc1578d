import { appendFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { BUDGETS } from './budgets.mjs';
import { command, peakMegabytes, ratio, report, reportRatio } from './measure.mjs';
import { JAPANESE, transcriptText, writeTranscript } from './transcripts.mjs';
import { makeWorkspace } from './workspace.mjs';

function withTranscript(workspace, megabytes, language) {
  const path = join(workspace.claudeFolder, 'large.jsonl');
  writeTranscript(path, workspace.root, 'large', megabytes, language);
  return { session_id: 'large', transcript_path: path, cwd: workspace.root };
}

export function oneMoreTurn(workspace) {
  const input = withTranscript(workspace, 1);
  return { input, before: () => appendFileSync(input.transcript_path, transcriptText(workspace.root, 'large', 1)) };
}

export function closingHooks(workspace) {
  const { input, before } = oneMoreTurn(workspace);
  for (const event of ['stop', 'pre-compact', 'session-end']) {
    reportRatio(
      `hook ${event}, after one more turn`,
      command(workspace, ['hook', event], { input, before }),
      BUDGETS.closingHook,
    );
  }
  rmSync(input.transcript_path);
}

/** A word that no message holds, and a question that every message matches, which is the most that must be ranked. */
export function sessionSearch(workspace) {
  const languages = [
    ['English', undefined, 'zeppelin', 'why did we filter the export by date'],
    ['Japanese', JAPANESE, '飛行船', 'なぜ日付フィルターを追加したのか'],
  ];
  for (const [name, language, word, question] of languages) {
    const { transcript_path: path } = withTranscript(workspace, 200, language);
    for (const [kind, query] of Object.entries({ 'no match': word, 'a question': question })) {
      const search = command(workspace, ['session', 'search', query]);
      reportRatio(`session search, 200 MB of ${name}, ${kind}`, search, BUDGETS.sessionSearch);
    }
    rmSync(path);
  }
}

export function largeTranscript(scale) {
  const [small, large] = [1, 1024].map((megabytes) => {
    const workspace = makeWorkspace(scale);
    const before = () => {
      workspace.dropCache();
      rmSync(join(workspace.home, '.local'), { recursive: true, force: true });
    };
    return { workspace, input: withTranscript(workspace, megabytes), before };
  });
  for (const words of ['status', 'session recover', 'hook stop']) {
    const [subject, reference] = [large, small].map(({ workspace, ...options }) => command(workspace, words, options));
    report(`${words}, cold: 1 GB over 1 MB`, ratio(subject, reference), 'times', 1.2);
    report(`${words}, cold: peak with 1 GB`, peakMegabytes(subject), 'MB', 100);
  }
  rmSync(large.input.transcript_path);
}
