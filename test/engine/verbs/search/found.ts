import { sourceOf } from '../../../../electron/engine/read/archive-source.js';
import type { Query } from '../../../../electron/engine/verbs/search/pattern.js';
import { searchArchive } from '../../../../electron/engine/verbs/search/search.js';

/** Returns the matches as `grep -n` prints them. A binary file is given by its name alone. */
export async function found(archive: string | Buffer, query: Query, options = {}) {
  const matches: string[] = [];
  await searchArchive(sourceOf(archive, options), query, {
    ...options,
    onMatches: ({ path, lines }) => {
      const shown = ({ line, text, start, end }) =>
        `${path}:${line}:${text.length > 200 ? text.slice(start, end) : text}`;
      for (const match of lines?.map(shown) ?? [path]) matches.push(match);
      return 'go-on';
    },
  });
  return matches;
}
