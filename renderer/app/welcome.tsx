import './welcome.css';
import { FileArchive, FolderOpen, PackagePlus } from 'lucide-react';
import type { ReactNode } from 'react';
import icon from '../../assets/icon.svg';
import { visibleText } from '../../shared/visible-text.js';
import { api } from '../ipc/api.js';
import { perform } from '../state/announcements.js';
import { CommandButton } from '../state/command-controls.js';
import { useWindow } from '../state/window.js';
import { Button } from '../ui/button.js';

/** Shows the window with no archive: one large drop target above the recent files. */
export function Welcome(): ReactNode {
  const hasRecent = useWindow(({ recent }) => recent.length > 0);
  return (
    <main className="welcome fill">
      <div className="welcome-target">
        <img src={icon} alt="" draggable={false} />
        <h1>Drop a tarball to look inside</h1>
        <p className="muted">Or drop files and folders to make one.</p>
        <div className="row">
          <CommandButton command="open" variant="primary" icon={FolderOpen} />
          <CommandButton command="new" icon={PackagePlus} />
        </div>
      </div>
      {hasRecent && <RecentFiles />}
    </main>
  );
}

function RecentFiles(): ReactNode {
  const recent = useWindow((state) => state.recent);
  return (
    <section className="recent" aria-labelledby="recent-title">
      <div className="recent-bar">
        <h2 id="recent-title">Recent</h2>
        <Button
          variant="quiet"
          className="muted"
          aria-label="Clear recent files"
          onClick={() => perform(api.clearRecent())}
        >
          Clear
        </Button>
      </div>
      <ul>
        {recent.map(({ path, name, folder }, position) => (
          <li key={path}>
            <Button
              variant="quiet"
              icon={FileArchive}
              title={visibleText(path)}
              onClick={() => perform(api.openRecent({ position }))}
            >
              <span className="recent-name truncate">{visibleText(name)}</span>
              <span className="muted truncate">{visibleText(folder)}</span>
            </Button>
          </li>
        ))}
      </ul>
    </section>
  );
}
