import { countOf } from '../../../shared/format.js';
import type { ArchiveStatus } from '../../../shared/ipc/browse-calls.js';
import type { ExtractHereEnding } from '../../../shared/ipc/errand-calls.js';
import { CHECK_NAMES, evidenceOf, verdictOf } from '../../../shared/verdict.js';
import { api } from '../../ipc/api.js';
import { announce } from '../../state/announcements.js';
import { isDialogOpen, runCommand } from '../../state/commands.js';
import { showReport } from '../../state/report.js';
import { useTree } from '../../state/tree.js';
import { isUnreadable, useWindow } from '../../state/window.js';
import { runExtraction } from './run-extraction.js';

/**
 * Extracts the window's archive beside itself if its report is clean, and else shows the report.
 */
export async function extractHere(remaining: number): Promise<void> {
  let ending: ExtractHereEnding = 'attention';
  try {
    ending = await checkAndExtract(remaining);
  } finally {
    await api.endExtractHere({ ending });
  }
}

async function checkAndExtract(remaining: number): Promise<ExtractHereEnding> {
  const cancel = new AbortController();
  const others = remaining > 0 ? ` ${countOf(remaining, 'more archive')} will follow.` : '';
  announce({
    tone: 'note',
    message: `Checking this archive, to extract it here.${others}`,
    actions: [{ label: 'Cancel', run: () => cancel.abort() }],
  });
  const status = await endOfScan(cancel.signal);
  announce(undefined);
  if (cancel.signal.aborted) return 'cancelled';
  // The window already says why such a file cannot be read.
  if (status === undefined || isUnreadable(status) || status.entries === 0) return 'attention';

  const evidence = evidenceOf(status);
  const faulty = CHECK_NAMES.find((check) => verdictOf(check, evidence).tone !== 'success');
  if (faulty !== undefined) {
    showReport(faulty);
    announce({
      tone: 'warning',
      message: 'Nothing has been extracted yet. Look at the report first.',
      actions: [{ label: 'Extract…', run: () => runCommand('extract') }],
    });
    return 'attention';
  }

  const ending = await runExtraction({ unsafe: 'stop', links: 'keep' });
  // A window that the user has begun to use is not taken away.
  const isInUse = useTree.getState().selection !== undefined || isDialogOpen();
  return ending === 'done' && isInUse ? 'attention' : ending;
}

/** Resolves to undefined if the scan is lost, replaced by another, or no longer waited for. */
function endOfScan(signal: AbortSignal): Promise<ArchiveStatus | undefined> {
  const session = useWindow.getState().archive?.session;
  return new Promise((resolve) => {
    const look = (): void => {
      const { archive, status, fault } = useWindow.getState();
      const isOther = archive?.session !== session || (status?.trail.length ?? 1) > 1;
      const isLost = signal.aborted || fault !== undefined || isOther;
      if (!isLost && (status === undefined || status.phase === 'scanning')) return;
      unsubscribe();
      resolve(isLost ? undefined : status);
    };
    const unsubscribe = useWindow.subscribe(look);
    signal.addEventListener('abort', look);
    look();
  });
}
