// Foresees, for the window, which names an extraction will change and what preserving would
// restore.
import { dirname } from 'node:path';
import type { StoredSource } from '../../../../shared/archive-source.js';
import type { LinkMode, SelectionSummary, UnsafeMode } from '../../../../shared/extraction.js';
import {
  type AwkwardNames,
  type ExtractionOutlook,
  type Preservable,
  PRESERVABLES,
  type PreservingOutlook,
} from '../../../../shared/extraction-outlook.js';
import type { Landing } from '../../../../shared/landing.js';
import { quoted } from '../../../../shared/visible-text.js';
import { byteString, fromText } from '../../base/byte-string.js';
import { diskError } from '../../base/error.js';
import { acceptsInNames, probeDisk } from '../../io/disk-traits.js';
import { shellWord } from '../../io/shell-word.js';
import { whyNoSystemCalls } from '../../io/system-calls.js';
import { isNeverTried } from './refused-names.js';

export interface OutlookRequest {
  readonly source: StoredSource;
  readonly summary: SelectionSummary;
  readonly landing: Landing;
  /** The command would choose this very landing by itself, if it were run beside it. */
  readonly isUsualLanding: boolean;
  readonly unsafe: UnsafeMode;
  readonly links: LinkMode;
}

const NEEDING_ROOT: readonly Preservable[] = ['owners', 'setuid', 'devices'];

export function outlookOf(request: OutlookRequest): ExtractionOutlook {
  const { landing, summary } = request;
  const folder = landing.makes === 'contents' ? landing.path : dirname(landing.path);
  try {
    return { renames: renamesIn(folder, summary.awkwardNames), preserving: preserving(request) };
  } catch (error) {
    throw diskError(error, `extract into ${quoted(folder)}`);
  }
}

/** The disk is asked only about the kinds of name that there are. */
function renamesIn(folder: string, names: AwkwardNames): number {
  const base = fromText(folder);
  const refuses = (part: string): boolean =>
    isNeverTried(byteString(part)) || !acceptsInNames(base, byteString(part));
  const { forWindows, notText, lookAlikes, tooLong } = names;
  return (
    tooLong +
    (forWindows > 0 && refuses('?') ? forWindows : 0) +
    (notText > 0 && refuses('\xe9') ? notText : 0) +
    (lookAlikes > 0 && probeDisk(base, () => undefined).ignoresCase ? lookAlikes : 0)
  );
}

function preserving(request: OutlookRequest): PreservingOutlook | undefined {
  const found = (Object.keys(PRESERVABLES) as Preservable[]).filter((kind) =>
    request.summary.preservables.includes(kind),
  );
  if (found.length === 0 || whyNoSystemCalls() !== undefined) return undefined;
  const isRoot = process.geteuid?.() === 0;
  const needingRoot = isRoot ? [] : found.filter((kind) => NEEDING_ROOT.includes(kind));
  return {
    possible: found.filter((kind) => !needingRoot.includes(kind)),
    needingRoot,
    command: needingRoot.length === 0 ? undefined : commandAsRoot(request),
  };
}

function commandAsRoot(request: OutlookRequest): string | undefined {
  const { source, summary, landing, isUsualLanding, unsafe, links } = request;
  const { files, outermostPath, encoding, salvage, image, tag, overlays = [] } = source;
  const isNested = outermostPath !== undefined && !files.some(({ path }) => path === outermostPath);
  if (isNested || source.range !== undefined || source.layer !== undefined) return undefined;
  const words = [
    ...['sudo', 'tarsier', 'extract', files[0].path, '--preserve'],
    ...overlays.flatMap((overlay) => ['--with', overlay.files[0].path]),
    ...(image === true ? ['--image'] : []),
    ...(tag === undefined ? [] : [`--tag=${tag}`]),
    ...(encoding === undefined ? [] : ['--encoding', encoding]),
    ...(salvage === true ? ['--salvage'] : []),
    ...(summary.unsafe > 0 ? ['--unsafe', unsafe] : []),
    ...(links === 'copy' ? ['--links', links] : []),
    ...(isUsualLanding ? [] : ['-C', landing.path]),
  ];
  const command = words.map(shellWord).join(' ');
  return isUsualLanding ? `cd ${shellWord(dirname(landing.path))} && ${command}` : command;
}
