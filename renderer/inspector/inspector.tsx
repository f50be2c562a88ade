import './inspector.css';
import { Binary, FolderOpen } from 'lucide-react';
import { useEffect, type ReactNode } from 'react';
import { create } from 'zustand';
import type { Row } from '../../shared/ipc/browse-calls.js';
import { useBrowser } from '../browser/browser-store.js';
import { NotYetStored } from '../edit/marks.js';
import { EmptyState } from '../ui/empty-state.js';
import { Tabs } from '../ui/tabs.js';
import { ArchiveSummary } from './details/archive-summary.js';
import { Details } from './details/details.js';
import { Header } from './header/header.js';
import { Preview } from './preview/preview.js';

const TABS = ['Preview', 'Details', 'Header'] as const;
type Tab = (typeof TABS)[number];

/** Outside the component, so that the choice outlives a change of archive. */
const useTab = create<{ tab: Tab }>(() => ({ tab: 'Preview' }));

function showTab(tab: Tab): void {
  useTab.setState({ tab });
}

/** The pane beside the tree, which shows the selected row in three ways. */
export function Inspector(): ReactNode {
  const { tab } = useTab();
  const row = useBrowser(({ focused }) => focused);
  const line = useBrowser((state) => state.line);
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
      Every entry in a tar begins with a 512-byte block that says what it is.
    </EmptyState>
  ) : (
    <EmptyState icon={FolderOpen} title="This folder has no header">
      The archive does not store it. It appears only in the paths of the entries inside it.
    </EmptyState>
  );
}
