import { useMemo, useRef, useState, type CSSProperties, type ReactNode } from 'react';
import { formatSize } from '../../../../shared/format.js';
import type { BytePage } from '../../../../shared/ipc/inspect-calls.js';
import { useQuery } from '../../../ipc/use-query.js';
import { hex } from '../../../../shared/visible-text.js';
import { glyph, useBytesPerRow } from '../bytes.js';
import { GoTo } from './go-to.js';
import { BlankRows, LongList, type Span } from './long-list.js';
import { PageStatus } from './page-status.js';
import { firstMissing, pageWith, withPage } from './pages.js';
import { PreviewBar, type Controls } from './preview-bar.js';

const ROW_LENGTHS = [4, 8, 12, 16, 24, 32, 48, 64] as const;
/** Every row length divides this, so no row lies in two pages. */
const PAGE_BYTES = 48 * 1024;
const DIGIT_WIDTH = 7.3;

/** The padding and a scrollbar take this many pixels. */
const MARGIN = 40;

interface HexViewProps {
  readonly entry: number;
  readonly size: number;
  readonly controls: Controls;
}

export function HexView({ entry, size, controls }: HexViewProps): ReactNode {
  const ref = useRef<HTMLDivElement>(null);
  const digits = Math.max(4, size.toString(16).length);
  const perRow = useBytesPerRow(ref, ROW_LENGTHS, MARGIN + digits * DIGIT_WIDTH);
  const [goal, setGoal] = useState<{ offset: number }>();
  const target = useMemo(() => goal && { row: Math.floor(goal.offset / perRow) }, [goal, perRow]);
  return (
    <>
      <div
        ref={ref}
        className="preview-body hex-view fill"
        style={{ '--digits': digits, '--per-row': perRow } as CSSProperties}
      >
        <LongList label="Bytes of the file" count={Math.ceil(size / perRow)} target={target}>
          {(span) => <Rows {...{ entry, size, span, perRow, digits }} markedRow={target?.row} />}
        </LongList>
      </div>
      <PreviewBar controls={controls} facts={formatSize(size)}>
        <GoTo
          label="Go to offset"
          parse={(text) => (/^(0x)?[\da-f]+$/i.test(text) ? parseInt(text, 16) : NaN)}
          onGo={(offset) => setGoal({ offset: Math.min(offset, size - 1) })}
        />
      </PreviewBar>
    </>
  );
}

interface RowsProps {
  readonly entry: number;
  readonly size: number;
  readonly span: Span;
  readonly perRow: number;
  readonly digits: number;
  readonly markedRow: number | undefined;
}

function Rows({ entry, size, span, perRow, digits, markedRow }: RowsProps): ReactNode {
  const [pages, setPages] = useState<readonly BytePage[]>([]);
  const wanted = { start: span.start * perRow, end: Math.min(size, span.end * perRow) };
  const start = firstMissing(pages, wanted, PAGE_BYTES);
  const query = useQuery(
    'bytePage',
    start === undefined ? null : { entry, start, length: PAGE_BYTES },
  );
  if (query.value && !pages.includes(query.value)) setPages(withPage(pages, query.value));

  const rows = Array.from({ length: span.end - span.start }, (_, index) => {
    const row = span.start + index;
    const offset = row * perRow;
    const page = pageWith(pages, offset);
    if (page === undefined) return <BlankRows key={row} count={1} />;
    const bytes = [...page.bytes.subarray(offset - page.start, offset - page.start + perRow)];
    const pairs = bytes.map((byte) => hex(byte, 2)).join(' ');
    return (
      <div key={row} className="text-row" aria-current={row === markedRow ? 'location' : undefined}>
        <span className="gutter">{hex(offset, digits)}</span>
        <code>
          <span className="hex-pairs">{pairs}</span>{' '}
          <span className="muted">{bytes.map(glyph).join('')}</span>
        </code>
      </div>
    );
  });
  return (
    <>
      {rows}
      <PageStatus query={query} />
    </>
  );
}
