import type { ReactNode } from 'react';
import { formatCount } from '../../shared/format.js';
import type { NoticeSample } from '../../shared/notice-sample.js';
import type { Notice } from '../../shared/notice.js';
import { visibleText } from '../../shared/visible-text.js';

const HEADINGS: Readonly<Record<Notice['kind'], string>> = {
  lost: 'Lost',
  skipped: 'Left out',
  renamed: 'Renamed',
  note: 'Notes',
};

/** All that a job skipped, renamed or lost, under a heading for each. */
export function NoticeList({ notices }: { notices: NoticeSample }): ReactNode {
  const kinds = (Object.keys(HEADINGS) as Notice['kind'][]).filter((kind) => notices.counts[kind]);
  return kinds.map((kind) => (
    <RemarkGroup
      key={kind}
      heading={HEADINGS[kind]}
      count={notices.counts[kind]}
      remarks={notices.first.filter((notice) => notice.kind === kind)}
    />
  ));
}

interface RemarkGroupProps {
  readonly heading: ReactNode;
  /** May be more than are listed. */
  readonly count: number;
  readonly remarks: readonly { readonly path: string; readonly message?: string }[];
}

/** Paths, each with what there is to say about it. Put it in `Remarks`. */
export function RemarkGroup({ heading, count, remarks }: RemarkGroupProps): ReactNode {
  return (
    <div>
      <h3 className="row">
        {heading} <span className="muted">{formatCount(count)}</span>
      </h3>
      <ul>
        {remarks.map(({ path, message }, index) => (
          <li key={index}>
            <div>{visibleText(path)}</div>
            {message !== undefined && <div className="hint">{visibleText(message)}</div>}
          </li>
        ))}
        {count > remarks.length && (
          <li className="muted">and {formatCount(count - remarks.length)} more</li>
        )}
      </ul>
    </div>
  );
}

/** A framed list that scrolls, also from the keyboard. */
export function Remarks({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <div className="remarks selectable" role="group" aria-label={label} tabIndex={0}>
      {children}
    </div>
  );
}
