import type { ReactNode } from 'react';
import type { RowEdit } from '../../../shared/ipc/browse-calls.js';
import { visibleText } from '../../../shared/visible-text.js';

/** Says, beside a name in the tree, what saving will do to that entry. */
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
