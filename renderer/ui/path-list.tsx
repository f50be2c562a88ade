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

/** Shows all that a job skipped, renamed or lost, under a heading for each. */
export function NoticeList(props: { label: string; notices: NoticeSample }): ReactNode {
  if (props.notices.first.length === 0) return null;
  return (
    <PathList label={props.label}>
      <NoticeGroups notices={props.notices} />
    </PathList>
  );
}

/** Gives the groups of a `NoticeList`, for a `PathList` that has others too. */
export function NoticeGroups({ notices: { first, counts } }: { notices: NoticeSample }): ReactNode {
  const kinds = (Object.keys(HEADINGS) as Notice['kind'][]).filter((kind) => counts[kind]);
  return kinds.map((kind) => (
    <PathGroup
      key={kind}
      heading={HEADINGS[kind]}
      count={counts[kind]}
      items={first.filter((notice) => notice.kind === kind)}
    />
  ));
}

interface PathGroupProps {
  readonly heading: ReactNode;
  /** The count may be more than are listed. */
  readonly count: number;
  readonly items: readonly { readonly path: string; readonly message?: string }[];
}

/** Lists paths, each with its message, under one heading. Put it in a `PathList`. */
export function PathGroup({ heading, count, items }: PathGroupProps): ReactNode {
  return (
    <div>
      <h3 className="row">
        {heading} <span className="muted">{formatCount(count)}</span>
      </h3>
      <ul>
        {items.map(({ path, message }, index) => (
          <li key={index}>
            <div>{visibleText(path)}</div>
            {message !== undefined && <div className="hint">{visibleText(message)}</div>}
          </li>
        ))}
        {count > items.length && (
          <li className="muted">and {formatCount(count - items.length)} more</li>
        )}
      </ul>
    </div>
  );
}

/** Draws a framed list that scrolls, also from the keyboard. */
export function PathList({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <div className="path-list selectable" role="group" aria-label={label} tabIndex={0}>
      {children}
    </div>
  );
}
