import { useMemo, useRef, type ReactNode } from 'react';
import { formatCount } from '../../../../shared/format.js';
import type { Sheet } from '../../../../shared/header-view.js';
import { glyph, hex, useBytesPerRow } from '../bytes.js';
import { dumpRows, type Segment } from './dump-rows.js';
import { fieldAttributes } from './field-attributes.js';

const WIDTH_FOR_16 = 470;

interface DumpProps {
  readonly sheet: Sheet;
  readonly active: number | undefined;
  readonly fold: boolean;
}

/** Shows the sheet's bytes as hex and as text, tinted by field. */
export function Dump({ sheet, active, fold }: DumpProps): ReactNode {
  const ref = useRef<HTMLDivElement>(null);
  const perRow = useBytesPerRow(ref, WIDTH_FOR_16);
  const rows = useMemo(() => dumpRows(sheet, perRow, fold), [sheet, perRow, fold]);
  const column = (segments: readonly Segment[], show: (byte: number) => string): ReactNode =>
    segments.map(({ field, bytes }) => (
      <span key={field} {...fieldAttributes(sheet.fields, field, active)}>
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
            <span className="dump-fold" {...fieldAttributes(sheet.fields, row.field, active)}>
              {formatCount(row.zeros)} zero bytes
            </span>
          ) : (
            <>
              <span className="dump-hex">{column(row.segments, (byte) => hex(byte, 2))}</span>
              <span className="dump-text">{column(row.segments, glyph)}</span>
            </>
          )}
        </div>
      ))}
    </div>
  );
}
