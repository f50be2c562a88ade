import './inspector.css';
import { Binary, FolderOpen, FilePlus, FolderPlus } from 'lucide-react';
import { useEffect, type ReactNode } from 'react';
import { create } from 'zustand';
import type { Row } from '../../../shared/ipc/browse-calls.js';
import { quoted, visibleText } from '../../../shared/visible-text.js';
import { useTree } from '../../state/tree.js';
import { EmptyState } from '../../ui/empty-state.js';
import { Tabs } from '../../ui/tabs.js';
import { ArchiveSummary } from './details/archive-summary.js';
import { Details } from './details/details.js';
import { Header } from './header/header.js';
import { Preview } from './preview/preview.js';

const TABS = ['Preview', 'Details', 'Header'] as const;
type Tab = (typeof TABS)[number];

/** The tab is kept outside the component, so that the choice outlives a change of archive. */
const useTab = create<{ tab: Tab }>(() => ({ tab: 'Preview' }));

function showTab(tab: Tab): void {
  useTab.setState({ tab });
}

/** Draws the pane beside the tree, which shows the selected row in three ways. */
export function Inspector(): ReactNode {
  const { tab } = useTab();
  const row = useTree(({ focused }) => focused);
  const line = useTree((state) => state.line);
  useEffect(() => {
    if (line !== undefined) showTab('Preview');
  }, [line]);
  return (
    <section className="inspector fill" aria-label="Inspector">
      <Tabs label="Views of the selection" names={TABS} current={tab} onChange={showTab}>
        {row?.edit?.isNew === true ? (
          <NotYetStored row={row} />
        ) : tab === 'Header' ? (
          <HeaderOf row={row} />
        ) : row === undefined ? (
          <ArchiveSummary />
        ) : tab === 'Preview' ? (
          <Preview row={row} line={line} />
        ) : (
          <Details row={row} />
        )}
      </Tabs>
    </section>
  );
}

function HeaderOf({ row }: { row: Row | undefined }): ReactNode {
  if (row?.entry !== undefined) return <Header entry={row.entry} />;
  return row === undefined ? (
    <EmptyState icon={Binary} title="Select an entry to see its header">
      Every entry is stored with a header that says what it is.
    </EmptyState>
  ) : (
    <EmptyState icon={FolderOpen} title="This folder has no header">
      The archive does not store it. It appears only in the paths of the entries inside it.
    </EmptyState>
  );
}

/** Stands in for the inspector's views of something that the archive does not hold yet. */
function NotYetStored({ row: { type, name, edit } }: { row: Row }): ReactNode {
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
