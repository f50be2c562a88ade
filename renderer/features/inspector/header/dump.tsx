import { useMemo, useRef, type CSSProperties, type ReactNode } from 'react';
import { formatCount } from '../../../../shared/format.js';
import type { HeaderSection } from '../../../../shared/header-view.js';
import { hex } from '../../../../shared/visible-text.js';
import { glyph, useBytesPerRow } from '../bytes.js';
import { dumpRows, type Segment } from './dump-rows.js';
import { fieldAttributes } from './field-attributes.js';

/** Each of these divides a block. */
const ROW_LENGTHS = [8, 16, 32] as const;
/** The offset, the gaps and the padding take this many pixels. */
const MARGIN = 54;

interface DumpProps {
  readonly section: HeaderSection;
  readonly active: number | undefined;
  readonly fold: boolean;
}

/** Shows the section's bytes as hex and as text, tinted by field. */
export function Dump({ section, active, fold }: DumpProps): ReactNode {
  const ref = useRef<HTMLDivElement>(null);
  const perRow = useBytesPerRow(ref, ROW_LENGTHS, MARGIN);
  const rows = useMemo(() => dumpRows(section, perRow, fold), [section, perRow, fold]);
  const column = (segments: readonly Segment[], show: (byte: number) => string): ReactNode =>
    segments.map(({ field, bytes }) => (
      <span
        key={field}
        style={{ '--bytes': bytes.length } as CSSProperties}
        {...fieldAttributes(section.fields, field, active)}
      >
        {bytes.map((byte, index) => (
          <span key={index} className={byte === 0 ? 'dump-zero' : undefined}>
            {show(byte)}
          </span>
        ))}
      </span>
    ));
  return (
    <div ref={ref} className="dump mono" role="group" aria-label="Bytes" tabIndex={0}>
      {rows.map((row) => (
        <div key={row.offset} className="dump-row">
          <span className="dump-offset">{hex(row.offset, 3)}</span>
          {'zeros' in row ? (
            <span className="dump-fold" {...fieldAttributes(section.fields, row.field, active)}>
              {formatCount(row.zeros)} zero bytes
            </span>
          ) : (
            <>
              <span className="dump-hex">
                {column(row.segments, (byte) => hex(byte, 2))}
                <span style={{ flex: Math.max(0, row.offset + perRow - section.bytes.length) }} />
              </span>
              <span className="dump-text" style={{ width: `${perRow}ch` }}>
                {column(row.segments, glyph)}
              </span>
            </>
          )}
        </div>
      ))}
    </div>
  );
}
