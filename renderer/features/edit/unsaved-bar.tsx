import { Redo2, Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatCount } from '../../../shared/format.js';
import { CommandButton } from '../../state/command-controls.js';
import { hasUnsaved, useEdits } from '../../state/edits.js';

/** Offers to save, undo and redo, for as long as there is something to save or to redo. */
export function UnsavedBar(): ReactNode {
  const staged = useEdits((edits) => edits.staged);
  const unsaved = useEdits(hasUnsaved);
  if (staged === undefined || !(unsaved || staged.canRedo)) return null;
  const counts = Object.entries(staged.counts).filter(([, count]) => count > 0);
  return (
    <section className="unsaved-bar" aria-label="Changes">
      <output className="truncate">
        <strong>{unsaved ? 'Unsaved changes' : 'No unsaved changes'}</strong>
        {counts.map(([kind, count]) => ` · ${formatCount(count)} ${kind}`).join('')}
      </output>
      <CommandButton command="undo" variant="quiet" icon={Undo2} />
      <CommandButton command="redo" variant="quiet" icon={Redo2} />
      <CommandButton command="saveAs" />
      <CommandButton command="save" variant="primary" />
    </section>
  );
}
