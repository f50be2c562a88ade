import { WrapText } from 'lucide-react';
import { useMemo, useRef, useState, type CSSProperties, type ReactNode } from 'react';
import { countOf } from '../../../../shared/format.js';
import type { TextPage } from '../../../../shared/ipc/inspect-calls.js';
import { useQuery } from '../../../ipc/use-query.js';
import { CommandToggle } from '../../../state/command-controls.js';
import { useToggleCommand } from '../../../state/commands.js';
import { useRememberedToggle } from '../../../state/window.js';
import { CopyButton } from '../copy-button.js';
import { GoTo } from './go-to.js';
import { BlankRows, LongList, type Span } from './long-list.js';
import { rowsOf } from './page-rows.js';
import { PageStatus } from './page-status.js';
import { firstMissing, withPage } from './pages.js';
import { PreviewBar, type Controls } from './preview-bar.js';
import { TextMenu } from './text-menu.js';
import { PageRows } from './text-rows.js';
import { useTextLength } from './use-text-length.js';
import { WrappedList } from './wrapped-list.js';

/** Requests start at multiples of this, which is far fewer rows than a full page has. */
const REQUEST_STEP = 64;

export interface LineRequest {
  readonly number: number;
}

interface TextViewProps {
  readonly entry: number;
  readonly name: string;
  readonly encoding: string;
  readonly firstPage: TextPage;
  /** Each new object scrolls to that line, and marks it. */
  readonly line: LineRequest | undefined;
  readonly onLine: (line: LineRequest) => void;
  readonly controls: Controls;
}

export function TextView(props: TextViewProps): ReactNode {
  const { entry, encoding, firstPage, line, onLine, controls } = props;
  const measured = useTextLength(entry, encoding, !firstPage.isLast);
  const linesOnFirst = useMemo(() => rowsOf(firstPage).at(-1)?.line ?? 0, [firstPage]);
  const lines = Math.max(measured.lines, linesOnFirst);

  const isFar = line !== undefined && !firstPage.isLast && line.number > linesOnFirst;
  const far = useQuery('textPage', isFar ? { entry, encoding, at: { line: line.number } } : null);
  const linePage = isFar ? (far.loading ? undefined : far.value) : firstPage;
  const target = useMemo(
    () => line && linePage && findLine(linePage, line.number),
    [line, linePage],
  );

  const [isWrapped, setWrapped] = useRememberedToggle('preview.wrap', false);
  useToggleCommand('wrapLines', isWrapped, setWrapped);
  const List = isWrapped ? WrappedList : LongList;
  // When one kind of list gives way to the other, the reader keeps their place.
  const topRow = useRef<number>(undefined);

  const count = Math.max(firstPage.end, measured.rows, far.value?.end ?? 0);
  const isCounting = !firstPage.isLast && !measured.isComplete;
  const digits = String(Math.max(lines, target?.line ?? 0, 99)).length;
  return (
    <>
      <div className="preview-body fill" style={{ '--digits': digits } as CSSProperties}>
        <TextMenu wholeText={firstPage.isLast ? firstPage.text : undefined}>
          <List
            label="Text of the file"
            count={count}
            target={target}
            firstRow={() => topRow.current}
            onTopRow={(row) => {
              topRow.current = row;
            }}
          >
            {(span) => <Rows {...props} span={span} markedLine={target?.line} />}
          </List>
        </TextMenu>
        <PageStatus query={{ ...far, failure: far.failure ?? measured.failure }} />
      </div>
      <PreviewBar
        controls={controls}
        facts={isCounting ? `Over ${countOf(lines - 1, 'line')}` : countOf(lines, 'line')}
      >
        <GoTo
          label="Go to line"
          parse={(text) => (/^0*[1-9]\d*$/.test(text) ? Number(text) : NaN)}
          onGo={(number) => onLine({ number })}
        />
        <CommandToggle command="wrapLines" icon={WrapText} label="Wrap lines" />
        {firstPage.isLast && <CopyButton label="Copy the text" text={firstPage.text} />}
      </PreviewBar>
    </>
  );
}

/** Returns the first row of a line; past the end, that of the last line. */
function findLine(page: TextPage, number: number): { row: number; line: number } {
  const rows = rowsOf(page);
  const line = Math.min(number, rows.at(-1)?.line ?? 1);
  return {
    row:
      page.start +
      Math.max(
        0,
        rows.findIndex((row) => row.line === line),
      ),
    line,
  };
}

function Rows(props: TextViewProps & { span: Span; markedLine: number | undefined }): ReactNode {
  const { entry, name, encoding, firstPage, span, markedLine } = props;
  const [pages, setPages] = useState<readonly TextPage[]>([firstPage]);
  const row = firstMissing(pages, span, REQUEST_STEP);
  const query = useQuery('textPage', row === undefined ? null : { entry, encoding, at: { row } });
  if (query.value && !pages.includes(query.value)) setPages(withPage(pages, query.value));

  const shown = pages
    .filter(({ start, end }) => start < span.end && end > span.start)
    .sort((a, b) => a.start - b.start);
  return (
    <>
      <BlankRows count={(shown[0]?.start ?? span.end) - span.start} />
      {shown.map((page) => (
        <PageRows key={page.start} name={name} page={page} span={span} markedLine={markedLine} />
      ))}
      <BlankRows count={span.end - (shown.at(-1)?.end ?? span.end)} />
      <PageStatus query={query} />
    </>
  );
}
