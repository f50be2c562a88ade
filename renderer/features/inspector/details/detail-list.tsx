import './details.css';
import type { ReactNode } from 'react';
import { formatCount } from '../../../../shared/format.js';
import type { Detail, DetailGroup } from '../../../../shared/ipc/inspect-calls.js';
import { quoted, visibleText } from '../../../../shared/visible-text.js';
import { CopyButton } from '../copy-button.js';

/** A longer value is cut here, and copied whole. */
const SHOWN_LENGTH = 1000;

export function DetailList(props: { label: string; children: ReactNode }): ReactNode {
  return (
    <div className="details" role="group" aria-label={props.label}>
      {props.children}
    </div>
  );
}

/** Draws a group of details, with `children` as further rows. */
export function Group({
  group,
  children,
}: {
  group: DetailGroup;
  children?: ReactNode;
}): ReactNode {
  const { title, details, omitted = 0, slices } = group;
  return (
    <div className="detail-group">
      <h2>{title}</h2>
      {slices && (
        <div className="sparse-bar" role="img" aria-label="Where in the file the data lies">
          {slices.map((hasData, index) => (
            <span key={index} data-filled={hasData} />
          ))}
        </div>
      )}
      <dl>
        {details.map((detail, index) => (
          <DetailRow key={index} detail={detail} />
        ))}
        {children}
      </dl>
      {omitted > 0 && <p className="hint">And {formatCount(omitted)} more.</p>}
    </div>
  );
}

export function DetailRow({ detail, mono }: { detail: Detail; mono?: boolean }): ReactNode {
  const { label, value, note } = detail;
  return (
    <div className="detail">
      <dt>{shown(label)}</dt>
      <dd>
        <div className="detail-text">
          <span className={mono === true ? 'selectable mono' : 'selectable'}>{shown(value)}</span>{' '}
          {value === '' && <span className="muted">Empty </span>}
          {note !== undefined && <span className="muted">{visibleText(note)}</span>}
        </div>
        <CopyButton label={`Copy ${quoted(label)}`} text={value} />
      </dd>
    </div>
  );
}

function shown(text: string): string {
  return visibleText(text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}…` : text);
}
