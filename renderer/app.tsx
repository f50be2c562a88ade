import './frame/frame.css';
import type { ReactNode } from 'react';
import { Browser } from './browser/browser.js';
import { ArchiveHeading } from './frame/archive-heading.js';
import { useCommand } from './frame/commands.js';
import { DropOverlay } from './frame/drop-overlay.js';
import { BodyWithResults } from './frame/results-panel.js';
import { StatusBar } from './frame/status-bar.js';
import { Toolbar } from './frame/toolbar.js';
import { useWindow } from './frame/window-store.js';
import { api } from './ipc/api.js';
import { Tools } from './tools.js';

export function App(): ReactNode {
  const archive = useWindow((state) => state.archive);
  const status = useWindow((state) => state.status);
  useCommand('open', async () => {
    const chosen = await api.choosePaths({ title: 'Open', kind: 'archive', multiple: true });
    await api.openArchives({ paths: chosen.map(({ path }) => path) });
  });
  return (
    <div className="app">
      <header key={`header-${archive?.session}`}>
        <Toolbar browsing={archive !== undefined} />
        {archive && <ArchiveHeading archive={archive} status={status} />}
      </header>
      <main className="fill" key={archive?.session}>
        {archive && (
          <>
            <BodyWithResults>
              <Browser />
            </BodyWithResults>
            <Tools />
          </>
        )}
      </main>
      <StatusBar />
      <DropOverlay />
    </div>
  );
}
