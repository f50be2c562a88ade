// Dragging rows out, copying them and opening them all work on private, temporary copies.
import { countOf } from '../../../shared/format.js';
import type { Selection } from '../../../shared/ipc/browse-calls.js';
import type { Copies } from '../../../shared/ipc/copy-calls.js';
import type { Progress } from '../../../shared/progress.js';
import { api } from '../../ipc/api.js';
import { announce, perform } from '../../state/announcements.js';
import { runJob } from '../../state/jobs.js';

/** Opening more files than this at once is most likely a mistake. */
const MAX_OPENED = 10;

/** Elsewhere, Electron has no way to put files on the clipboard. */
export const CAN_COPY_FILES = navigator.userAgent.includes('Linux');

/** Makes one selection's copies. A small one begins at once, and a large one when asked for. */
export class Copying {
  onProgress: ((progress: Progress) => void) | undefined;

  private readonly stopping = new AbortController();
  private readonly small: Promise<Copies | undefined>;
  private whole: Promise<Copies> | undefined;
  private folder: string | undefined;

  private readonly options = {
    signal: this.stopping.signal,
    onProgress: (progress: Progress) => this.onProgress?.(progress),
    onItems: ([item]: readonly { folder: string }[]) => (this.folder = item?.folder),
  };

  /** A copy that is only expected to be wanted does not insist on a password. */
  constructor(
    readonly selection: Selection,
    isUnasked = false,
  ) {
    this.small = api.copyOutIfSmall({ selection }, { ...this.options, isUnasked });
    // Whoever asks for the copies hears of a failure, and nobody else needs to.
    void Promise.allSettled([this.small]);
  }

  copies(): Promise<Copies> {
    const { selection, options } = this;
    return (this.whole ??= this.small
      .then((copies) => copies ?? runJob('Preparing', 'copyOut', { selection }, options))
      .catch((error: unknown) => {
        this.removeFolder();
        throw error;
      }));
  }

  /** Stops, and removes what was written. No other program may have been given it. */
  discard(): void {
    this.stopping.abort();
    void Promise.allSettled([this.whole ?? this.small]).then(() => this.removeFolder());
  }

  private removeFolder(): void {
    if (this.folder !== undefined) perform(api.discardCopies({ folder: this.folder }));
    this.folder = undefined;
  }
}

/** Warns of the entries that the copies lack, or have under other names. Says whether it did. */
export function warnOfChanges({ notices, paths }: Copies): boolean {
  const first = notices.first.find(({ kind }) => kind !== 'note');
  if (first === undefined && paths.length > 0) return false;
  const others = notices.counts.skipped + notices.counts.renamed + notices.counts.lost - 1;
  const rest = others > 0 ? ` ${countOf(others, 'other entry', 'other entries')} too.` : '';
  const message = first?.message ?? 'The selection holds nothing that can be taken out.';
  announce({ tone: 'warning', message: message + rest });
  return true;
}

/** Opens a private copy of each selected entry in its usual program. */
export function openInProgram(selection: Selection): void {
  perform(open(selection));
}

async function open(selection: Selection): Promise<void> {
  if (selection.nodes.length > MAX_OPENED) {
    announce({ tone: 'note', message: `Select at most ${MAX_OPENED} items to open at once.` });
    return;
  }
  const copies = await new Copying(selection).copies();
  warnOfChanges(copies);
  await Promise.all(copies.paths.map((path) => api.openCopy({ path })));
}

let clipping: Copying | undefined;

/** Puts copies of the selected entries on the clipboard, for the file manager to paste. */
export async function copyFiles(selection: Selection): Promise<void> {
  // A slow copy must not take the clipboard from a later one.
  clipping?.discard();
  const copying = (clipping = new Copying(selection));
  const copies = await copying.copies();
  if (clipping !== copying) return;
  clipping = undefined;
  const { paths, bytes } = copies;
  if (paths.length > 0) await api.clipCopies({ paths, bytes });
  if (!warnOfChanges(copies))
    announce({ tone: 'success', message: `Copied ${countOf(paths.length, 'item')}.` });
}
