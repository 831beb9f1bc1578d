import { useState } from 'react';
import { commitEdit } from '../../../core/history/commit.ts';
import { describeError, WsError } from '../../../platform/errors.ts';
import { editInPlace, type LendTerminal } from '../../editor.ts';
import { startClaude } from '../start-claude.ts';
import type { Dialog, Ui } from '../types.ts';

const LOCK_WAIT_MS = 3000;

type Options = Pick<Ui, 'workspace' | 'say' | 'goTo'> & {
  readonly refresh: () => Promise<void>;
  readonly setDialog: (dialog: Dialog | undefined) => void;
  readonly lend: LendTerminal;
  readonly isPane: boolean;
};

/** Lets an action be written as one async function, which awaits its questions and forms. */
export function useUi(options: Options): { ui: Ui; isBusy: boolean } {
  const { workspace, say, goTo, refresh, setDialog, lend } = options;
  const [isBusy, setIsBusy] = useState(false);

  function ask<Answer>(dialogFor: (answer: (value: Answer) => void) => Dialog): Promise<Answer> {
    return new Promise((resolve) => {
      const answer = (value: Answer): void => {
        setDialog(undefined);
        setIsBusy(true);
        resolve(value);
      };
      setDialog(dialogFor(answer));
      setIsBusy(false);
    });
  }

  const ui: Ui = {
    workspace,
    say,
    goTo,
    menu: (title, actions) => setDialog({ kind: 'menu', title, actions }),
    read: (preview, textToCopy) => setDialog({ kind: 'reader', preview, textToCopy }),
    startClaude: (work) => startClaude(ui, work, options),

    run({ disabled, run }) {
      if (disabled) return say(disabled, 'hint');
      setDialog(undefined);
      setIsBusy(true);
      Promise.resolve(ui)
        .then(run)
        .catch((error) => say(describeError(error), 'error'))
        .finally(() => setIsBusy(false));
    },

    async commit(edit) {
      const { outcome, id, recovered } = await commitEdit(workspace(), edit, { lockWaitMs: LOCK_WAIT_MS });
      await refresh();
      const undo = id === undefined || 'undoes' in outcome ? [] : ['z undoes it.'];
      const notes = (outcome.notes ?? []).map((note) => note.trim());
      const sentences = [...recovered, outcome.description, ...undo, ...notes];
      say(sentences.map((sentence) => sentence.replace(/\.?$/, '.')).join(' '));
      return outcome;
    },

    async commitIfConfirmed(question, edit) {
      if (await ui.confirm(question)) await ui.commit(edit);
    },

    async confirm(question) {
      const isYes = await ask<boolean>((answer) => ({ kind: 'confirm', question, answer }));
      if (!isYes) say('Nothing was changed.', 'hint');
      return isYes;
    },

    async form(title, fields, submit) {
      const show = (texts: readonly string[], attempt: number) =>
        ask<readonly string[] | undefined>((answer) => ({ kind: 'form', title, fields, texts, attempt, answer }));
      let texts: readonly string[] | undefined = fields.map(({ initial = '' }) => initial);
      for (let attempt = 0; ; attempt++) {
        texts = await show(texts, attempt);
        if (!texts) return;
        const values = texts.map((text) => text.trim());
        try {
          const missing = fields.find(({ isRequired }, index) => isRequired && !values[index]);
          if (missing) throw new WsError('usage', `"${missing.label}" cannot be empty`, 'Fill it in, or press Esc.');
          const entries = fields.map(({ name }, index) => [name, values[index]]);
          if ((await submit(Object.fromEntries(entries))) !== false) return;
        } catch (error) {
          say(describeError(error), 'error');
        }
      }
    },

    async edit(path, line) {
      const { description, id } = await editInPlace(workspace(), path, line, lend);
      await refresh();
      if (id === undefined) say(`${description}.`, 'hint');
      else say(`${description}. z undoes it.`);
    },
  };
  return { ui, isBusy };
}
