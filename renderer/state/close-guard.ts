import { useEffect, useEffectEvent } from 'react';
import { api, listen } from '../ipc/api.js';
import { perform } from './announcements.js';
import { useWindow } from './window.js';

let confirm: (() => Promise<boolean>) | undefined;

/**
 * Returns whether the archive may be closed or reloaded, asking the user if changes would be lost.
 */
export async function mayLeaveArchive(): Promise<boolean> {
  const { archive } = useWindow.getState();
  // Saving reads the archive anew, which overtakes whatever the caller meant to do.
  return (await (confirm?.() ?? true)) && useWindow.getState().archive === archive;
}

/**
 * While `unsaved` holds, closing the window, quitting and reloading wait for `ask`, which resolves
 * to whether they may go ahead.
 */
export function useCloseGuard(unsaved: boolean, ask: () => Promise<boolean>): void {
  const onLeave = useEffectEvent(ask);
  useEffect(() => {
    if (!unsaved) return;
    confirm = () => onLeave();
    perform(api.setUnsaved({ unsaved: true }));
    const stop = listen('closeRequested', () => {
      perform(onLeave().then((close) => api.answerClose({ close })));
    });
    return () => {
      stop();
      confirm = undefined;
      perform(api.setUnsaved({ unsaved: false }));
    };
  }, [unsaved]);
}
