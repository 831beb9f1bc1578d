import { useInput } from 'ink';
import { useCallback, useEffect, useState } from 'react';
import type { Message, Ui } from '../types.ts';

const MESSAGE_MS = 8000;

/** The message in the footer. The next key clears it, and unless it is an error, so does time. */
export function useMessage(): [Message | undefined, Ui['say']] {
  const [message, setMessage] = useState<Message>();
  // Another component may already have answered this key with a new message, which must stay.
  useInput(() => setMessage((latest) => (latest === message ? undefined : latest)));

  useEffect(() => {
    if (!message || message.tone === 'error') return;
    const timer = setTimeout(() => setMessage(undefined), MESSAGE_MS);
    return () => clearTimeout(timer);
  }, [message]);

  return [message, useCallback((text, tone = 'done') => setMessage({ text, tone }), [])];
}
