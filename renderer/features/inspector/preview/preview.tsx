import './preview.css';
import { Cpu, File, Folder, Link2, Link2Off } from 'lucide-react';
import type { ReactNode } from 'react';
import { TYPE_NAMES } from '../../../../shared/entry-kind.js';
import { countOf, formatSize } from '../../../../shared/format.js';
import type { Row } from '../../../../shared/ipc/browse-calls.js';
import type { Preview as Answered, Subject } from '../../../../shared/ipc/inspect-calls.js';
import { quoted, visibleText } from '../../../../shared/visible-text.js';
import { useQuery } from '../../../ipc/use-query.js';
import { revealNode } from '../../../state/navigation.js';
import { useWindow } from '../../../state/window.js';
import { Button } from '../../../ui/button.js';
import { EmptyState } from '../../../ui/empty-state.js';
import { Answer } from '../answer.js';
import { FileView } from './file-view.js';
import type { LineRequest } from './text-view.js';

const DEAD_ENDS = {
  outside: ['This link leads outside the archive', 'which Tarsier does not follow'],
  missing: ['This link leads nowhere', 'which is not in the archive'],
  pending: ['This link’s target has not been read yet', 'which may still come'],
  loop: ['This link leads in a circle', 'and from there only to more links'],
} as const;

export function Preview({ row, line }: { row: Row; line: LineRequest | undefined }): ReactNode {
  const isScanning = useWindow(({ status }) => status?.phase === 'scanning');
  // Where a link leads and what a folder holds can change until the scan ends.
  const revision =
    row.type === 'file' ? undefined : `${isScanning ? 'scanning' : 'done'} ${row.count}`;
  const query = useQuery('preview', { node: row.node }, revision);
  const isCurrent = query.value?.node === row.node;
  return (
    <Answer query={query} isStale={!isCurrent}>
      {(preview) => (
        <Shown preview={preview} isScanning={isScanning} line={isCurrent ? line : undefined} />
      )}
    </Answer>
  );
}

interface ShownProps {
  readonly preview: Answered;
  readonly isScanning: boolean;
  readonly line: LineRequest | undefined;
}

function Shown({ preview: { node, link, subject }, isScanning, line }: ShownProps): ReactNode {
  if (typeof subject === 'string') {
    const [title, reason] = DEAD_ENDS[subject === 'missing' && isScanning ? 'pending' : subject];
    return (
      <EmptyState icon={Link2Off} title={title}>
        It points to {quoted(link?.target ?? '')}, {reason}.
      </EmptyState>
    );
  }
  const { entry, content } = subject;
  const path = visibleText(subject.path) || 'the top of the archive';
  return (
    <>
      {link && (
        <div className="preview-link">
          <Link2 size={16} className="muted" aria-hidden />
          <span className="truncate" title={path}>
            <span className="muted">{TYPE_NAMES[link.type]} to</span> {path}
          </span>
          {subject.path !== '' && (
            <Button onClick={() => revealNode(subject.node)}>Go to Target</Button>
          )}
        </div>
      )}
      {content === undefined || entry === undefined ? (
        <NoContent subject={subject} />
      ) : (
        <FileView key={`${node} ${entry}`} {...{ subject, entry, content, line }} />
      )}
    </>
  );
}

function NoContent({ subject: { type, inside, size } }: { subject: Subject }): ReactNode {
  if (type === 'directory') {
    return (
      <EmptyState icon={Folder} title={inside === 0 ? 'Empty folder' : 'Folder'}>
        {inside === 0 ? undefined : `${countOf(inside, 'entry', 'entries')} · ${formatSize(size)}`}
      </EmptyState>
    );
  }
  return type === 'file' ? (
    <EmptyState icon={File} title="Empty file" />
  ) : (
    <EmptyState icon={Cpu} title={TYPE_NAMES[type]}>
      This entry has no content. Details shows all that is stored about it.
    </EmptyState>
  );
}
