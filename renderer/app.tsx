import './frame/frame.css';
import type { ReactNode } from 'react';
import { clearIndexCache } from './browser/index-cache.js';
import { Create } from './create/create.js';
import { Aftermath } from './extract/aftermath.js';
import { ArchiveView } from './frame/archive-view.js';
import { useCommand } from './frame/commands.js';
import { DropOverlay } from './frame/drop-overlay.js';
import { chooseArchives } from './frame/open-archives.js';
import { StatusBar } from './frame/status-bar.js';
import { SummaryDialog } from './frame/summary.js';
import { useWindow } from './frame/window-store.js';
import { Welcome } from './welcome/welcome.js';

export function App(): ReactNode {
  const archive = useWindow((state) => state.archive);
  useCommand('open', chooseArchives);
  useCommand('clearIndexCache', clearIndexCache);
  return (
    <div className="app">
      {archive ? <ArchiveView key={archive.session} archive={archive} /> : <Welcome />}
      <StatusBar />
      <Create />
      <SummaryDialog />
      <Aftermath />
      <DropOverlay />
    </div>
  );
}
