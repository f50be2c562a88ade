import type { FoundLine } from '../../../shared/ipc/tool-calls.js';
import { LIMITS } from '../../../shared/limits.js';
import { addNotice, emptySample } from '../../../shared/notice-sample.js';
import { toText } from '../../engine/base/index.js';
import { type LineMatch, searchArchive } from '../../engine/verbs/search/index.js';
import type { Handler } from '../call.js';
import { askArchive } from '../port.js';

// These count characters. So little stands before a match that it shows in a narrow window.
const BEFORE = 48;
const MATCH = 200;
const AFTER = 200;

export const search: Handler<'searchContents'> = async ({ nested, ...query }, context) => {
  const source = await askArchive('archiveSource', undefined);
  let room: number = LIMITS.windowResults;
  const notices = emptySample();
  const searched = await searchArchive(source, query, {
    ...context,
    nested,
    onNotice: (notice) => addNotice(notices, notice),
    onMatches: ({ entries, path, lines }) => {
      context.stream({ entries, path: toText(path), lines: lines?.slice(0, room).map(excerptOf) });
      room -= lines?.length ?? 1;
      return room > 0 ? 'go-on' : 'stop';
    },
  });
  return { ...searched, notices };
};

function excerptOf({ line, text, start, end }: LineMatch): FoundLine {
  const shownEnd = Math.min(end, start + MATCH);
  const before = text.slice(0, start).trimStart();
  const after = text.slice(shownEnd, shownEnd + AFTER);
  return {
    line,
    before: before.length > BEFORE ? `…${before.slice(-BEFORE)}` : before,
    match: text.slice(start, shownEnd),
    after: text.length > shownEnd + AFTER ? `${after}…` : after,
  };
}
