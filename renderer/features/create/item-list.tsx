import { File, FilePlus, Folder, FolderPlus, PackagePlus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { countOf, formatCount, formatSize } from '../../../shared/format.js';
import type { ArchivePlan } from '../../../shared/ipc/create-calls.js';
import { visibleText } from '../../../shared/visible-text.js';
import { api } from '../../ipc/api.js';
import { perform } from '../../state/announcements.js';
import { Button, IconButton } from '../../ui/button.js';
import { EmptyState } from '../../ui/empty-state.js';
import { ToneIcon } from '../../ui/tone-icon.js';
import { addToNewArchive, changeDraft, clashingNames, type Draft } from './draft.js';

interface ItemListProps {
  readonly draft: Draft;
  readonly plan: ArchivePlan | undefined;
  /** This many entries have been found so far, while the plan is being made. */
  readonly counted: number | undefined;
}

/** Shows what has been gathered for a new archive, and how large it is. */
export function ItemList({ draft, plan, counted }: ItemListProps): ReactNode {
  const { items } = draft;
  const clashing = clashingNames(draft);
  return (
    <>
      {items.length === 0 ? (
        <div className="create-items create-target">
          <EmptyState icon={PackagePlus} title="Drop files and folders here" />
        </div>
      ) : (
        <ul className="create-items" aria-label="Items to pack">
          {items.map(({ path, name, isFolder }) => {
            const Icon = isFolder ? Folder : File;
            const tally = plan?.items[path];
            return (
              <li key={path} className="row" title={visibleText(path)}>
                {clashing.has(name) ? (
                  <ToneIcon tone="error" label="Same name as another item" />
                ) : (
                  <Icon size={16} className="muted" aria-hidden />
                )}
                <span className="create-name truncate truncate-start">
                  <bdi>{visibleText(clashing.has(name) ? path : name)}</bdi>
                </span>
                <span className="muted">
                  {tally && (tally.entries === 0 ? 'left out' : formatSize(tally.bytes))}
                </span>
                <IconButton
                  icon={X}
                  label={`Remove ${visibleText(name)}`}
                  onClick={() => changeDraft({ items: items.filter((item) => item.path !== path) })}
                />
              </li>
            );
          })}
        </ul>
      )}
      <div className="create-total">
        <AddButton kind="file" />
        <AddButton kind="folder" />
        <span className="muted truncate">
          {plan
            ? `${countOf(plan.total.entries, 'entry', 'entries')} · ${formatSize(plan.total.bytes)}`
            : counted !== undefined && `Counting… ${formatCount(counted)}`}
        </span>
      </div>
    </>
  );
}

/** Files and folders have a button each, since only macOS has one dialog for both. */
function AddButton({ kind }: { kind: 'file' | 'folder' }): ReactNode {
  const title = kind === 'file' ? 'Add Files' : 'Add Folder';
  return (
    <Button
      variant="quiet"
      icon={kind === 'file' ? FilePlus : FolderPlus}
      onClick={() =>
        perform(api.choosePaths({ title, kind, multiple: true }).then(addToNewArchive))
      }
    >
      {title}…
    </Button>
  );
}
