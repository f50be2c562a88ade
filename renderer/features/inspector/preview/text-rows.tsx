import { memo, useMemo, type ReactNode } from 'react';
import type { TextPage } from '../../../../shared/ipc/inspect-calls.js';
import { visibleText } from '../../../../shared/visible-text.js';
import type { Span } from './long-list.js';
import { piecesOf, rowsOf, type TextRow } from './page-rows.js';
import type { Runs } from './syntax.js';
import { useColours } from './use-colours.js';

interface PageRowsProps {
  /** The file's name tells its language. */
  readonly name: string;
  readonly page: TextPage;
  readonly span: Span;
  readonly markedLine: number | undefined;
}

/** Shows the rows of a page that lie in `span`. */
export function PageRows({ name, page, span, markedLine }: PageRowsProps): ReactNode {
  const rows = useMemo(() => rowsOf(page), [page]);
  const runs = useColours(name, page.text);
  return rows
    .slice(Math.max(0, span.start - page.start), span.end - page.start)
    .map((row) => (
      <Line
        key={row.start}
        text={page.text}
        row={row}
        runs={runs}
        isMarked={row.line === markedLine}
      />
    ));
}

interface LineProps {
  readonly text: string;
  readonly row: TextRow;
  readonly runs: Runs | undefined;
  readonly isMarked: boolean;
}

const Line = memo(function Line({ text, row, runs, isMarked }: LineProps): ReactNode {
  return (
    <div
      className="text-row"
      data-row={row.number}
      aria-current={isMarked ? 'location' : undefined}
    >
      <span className="gutter">{row.startsLine ? row.line : '↪'}</span>
      <code>
        {piecesOf(text, row, runs).map((piece, index) => (
          <span key={index} className={`syntax-${piece.colour}`}>
            {withControlsShown(piece.text)}
          </span>
        ))}
        {row.start === row.end && '\n'}
      </code>
    </div>
  );
});

/** Direction marks can make code read otherwise than it runs, so they are spelled out. */
function withControlsShown(text: string): ReactNode {
  const plain = text.replaceAll('\t', '');
  if (visibleText(plain) === plain) return text;
  return text.split(/([\p{C}\p{Zl}\p{Zp}])/u).map((part, index) => {
    const shown = part === '\t' ? part : visibleText(part);
    return shown === part ? (
      part
    ) : (
      <span key={index} className="control-character">
        {shown}
      </span>
    );
  });
}
