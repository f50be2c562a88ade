import './app.css';
import type { ReactNode } from 'react';
import { Create } from '../features/create/index.js';
import { UnfinishedExtractions } from '../features/extract/index.js';
import { Help } from '../features/help/index.js';
import { TogetherQuestion } from '../features/stack/index.js';
import { useCommand } from '../state/commands.js';
import { useWindow } from '../state/window.js';
import { ArchiveView } from './archive-view.js';
import { DropOverlay } from './drop-overlay.js';
import { clearIndexCache } from './index-cache.js';
import { JobSummaryDialog } from './job-summary-dialog.js';
import { chooseArchives } from './open-or-pack.js';
import { PasswordDialog } from './password-dialog.js';
import { StatusBar } from './status-bar.js';
import { StopQuestion } from './stop-question.js';
import { Welcome } from './welcome.js';

export function App(): ReactNode {
  const archive = useWindow((state) => state.archive);
  useCommand('open', chooseArchives);
  useCommand('clearIndexCache', clearIndexCache);
  return (
    <div className="app">
      {archive ? <ArchiveView key={archive.session} archive={archive} /> : <Welcome />}
      <StatusBar />
      <Create />
      <JobSummaryDialog />
      <UnfinishedExtractions />
      <Help />
      <TogetherQuestion />
      <PasswordDialog />
      <StopQuestion />
      <DropOverlay />
    </div>
  );
}
