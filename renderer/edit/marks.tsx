import { FilePlus, FolderPlus } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Row, RowEdit } from '../../shared/ipc/browse-calls.js';
import { quoted, visibleText } from '../../shared/visible-text.js';
import { EmptyState } from '../ui/empty-state.js';

/** Beside a name in the tree: what saving will do to it. */
export function EditMark({ edit: { kind, from } }: { edit: RowEdit }): ReactNode {
  if (kind === 'within') {
    const label = 'Holds unsaved changes';
    return <span className="edit-dot" role="img" aria-label={label} title={label} />;
  }
  return (
    <span className="tree-tag" data-edit={kind} title={from && `From ${visibleText(from)}`}>
      {kind}
    </span>
  );
}

/** Stands in for the inspector's views of something that the archive does not hold yet. */
export function NotYetStored({ row: { type, name, edit } }: { row: Row }): ReactNode {
  const isDeleted = edit?.kind === 'deleted';
  return (
    <EmptyState
      icon={type === 'directory' ? FolderPlus : FilePlus}
      title={`${quoted(name)} ${isDeleted ? 'will not be added' : 'will be added when you save'}`}
    >
      {edit?.from && `From ${visibleText(edit.from)}`}
    </EmptyState>
  );
}
