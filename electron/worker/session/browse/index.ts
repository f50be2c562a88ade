import type { browseCalls } from '../../../../shared/ipc/browse-calls.js';
import type { stackCalls } from '../../../../shared/ipc/stack-calls.js';
import { visibleText } from '../../../../shared/visible-text.js';
import { TarsierError } from '../../../engine/base/index.js';
import { ROOT } from '../../../engine/model/index.js';
import {
  castsDoubt,
  DOUBT,
  excerptOf,
  IndexCache,
  selectNodes,
  summarizeNodes,
} from '../../../engine/read/index.js';
import type { Handlers } from '../../call.js';
import { catchUp, followArchive, watchDisk } from '../disk-watch.js';
import * as session from '../open-archives.js';
import { followBookmark, makeBookmark } from './bookmarks.js';
import { findRow, nodesBetween, rows } from './rows.js';
import { totalsOf } from './selection-totals.js';

const { shown, shownArchive } = session;

export const browseHandlers: Handlers<
  typeof browseCalls & Pick<typeof stackCalls, 'setStackView'>
> = {
  startScan: ({ path, with: overlays, view }) => {
    session.start(path, overlays, view);
    watchDisk();
  },
  followArchive: ({ path }) => followArchive(path),
  archiveSource: () => catchUp().then(session.source),
  archiveStatus: session.status,
  openNested: ({ node }, context) => session.openNested(node, context),
  followNested: ({ depth, entries }, context) => session.followNested(depth, entries, context),
  leaveNested: ({ depth }) => session.leaveNested(depth),
  setEncoding: ({ encoding }) => session.reopen({ encoding }),
  setStackView: ({ image, tag, layer }) => session.reopen({ image, tag, layer }),
  salvage: () => session.reopen({ salvage: true }),
  setPassword: ({ password }) => {
    const archive = shownArchive();
    // Earlier answers stay, since another entry, or an archive to compare with, may need them.
    const earlier = [archive.source.password].flat().filter((known) => typeof known === 'string');
    return archive.readFrom({ ...archive.source, password: [...new Set([password, ...earlier])] });
  },
  clearIndexCache: () => new IndexCache().clear(),

  findings: ({ start, count, ...kind }) =>
    shownArchive().findings.listOf(kind)?.page(start, count) ?? [],
  setExpectedRoot: ({ root }) => shown().expectRoot(root === '' ? undefined : root),

  rows,
  findRow,
  nodesBetween,
  setOpen: ({ view, node, open, deep }) => shown().view.arrange(view).setOpen(node, open, deep),

  summarizeSelection: ({ selection }) => summarizeNodes(shownArchive(), selection?.nodes ?? [ROOT]),
  selectionTotals: ({ selection }) => totalsOf(shown().view.source, selection.nodes),
  makeBookmark: ({ nodes, cursor }) => makeBookmark(shown().view, nodes, cursor),
  followBookmark: async (bookmark) => {
    const { scanned, view } = shown();
    await scanned;
    return followBookmark(view, bookmark);
  },
  selectedPaths: ({ selection }) => {
    const { source } = shown().view;
    return selection.nodes.map((node) => visibleText(source.row(node).path)).join('\n');
  },
  excerpt: async ({ selection, links }) => {
    const { archive, scanned, view } = shown();
    if (selection.nodes.some((node) => view.source.row(node).edit !== undefined)) {
      throw new TarsierError(
        'invalid-argument',
        'The selection has unsaved changes. Save the archive first, to take it out.',
      );
    }
    // More of a folder may be yet to come.
    if (selection.nodes.some((node) => archive.index.typeOf(node) !== 'file')) await scanned;
    const excerpt = excerptOf(archive, selectNodes(archive.index, selection.nodes, links).plan);
    // Reading a selection may stop before the damage that the scan has met.
    const isInDoubt = castsDoubt(shown().status.failure) && archive.layout.map.layers.length > 0;
    return isInDoubt ? { ...excerpt, notices: [...excerpt.notices, DOUBT] } : excerpt;
  },
};
