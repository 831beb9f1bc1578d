import { Box, useStdout } from 'ink';
import type { ReactNode } from 'react';
import { useCommands } from '../hooks/use-commands.ts';
import { useScreen } from '../hooks/use-screen.ts';
import { clipboardRequest } from '../terminal.ts';
import type { Preview, Size } from '../types.ts';
import { FormPanel } from './FormPanel.tsx';
import { MenuPanel } from './MenuPanel.tsx';
import { PreviewPanel } from './PreviewPanel.tsx';

type Props = {
  readonly size: Size;
  /** The preview of the item that a menu would act on. */
  readonly itemPreview?: Preview;
  readonly footer: ReactNode;
  readonly children: ReactNode;
};

/** The body of a view or of the pane, with its footer. An open form, menu or text takes the body's place. */
export function Layout({ size, itemPreview, footer, children }: Props): ReactNode {
  const { dialog, message, scopes, ui } = useScreen();
  const { stdout } = useStdout();
  useCommands(scopes, {
    yes: () => dialog?.kind === 'confirm' && dialog.answer(true),
    no: () => dialog?.kind === 'confirm' && dialog.answer(false),
    copy() {
      if (dialog?.kind !== 'reader' || !dialog.textToCopy) return ui.say('There is nothing to copy here.', 'hint');
      stdout.write(clipboardRequest(dialog.textToCopy));
      ui.say('Sent to the clipboard, if your terminal allows that.');
    },
  });

  function body(): ReactNode {
    switch (dialog?.kind) {
      case 'form':
        return <FormPanel key={`${dialog.title} ${dialog.attempt}`} form={dialog} size={size} />;
      case 'reader':
        return <PreviewPanel key={dialog.preview.title} preview={dialog.preview} size={size} isActive />;
      case 'menu':
        return <MenuPanel key={dialog.title} menu={dialog} size={size} itemPreview={itemPreview} />;
      default:
        return children;
    }
  }

  const hasNotice = message !== undefined || dialog?.kind === 'confirm';
  return (
    <>
      {/* A preview that has no room beside its list wraps to below it. */}
      <Box height={size.rows} flexShrink={0} flexWrap="wrap">
        {body()}
      </Box>
      <Box paddingLeft={1} display={hasNotice ? 'none' : 'flex'}>
        {footer}
      </Box>
    </>
  );
}
