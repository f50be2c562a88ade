import './stack.css';
import { ArrowDown, ArrowUp } from 'lucide-react';
import type { ReactNode } from 'react';
import { create } from 'zustand';
import { formatCount } from '../../../shared/format.js';
import type { GivenPath } from '../../../shared/ipc/window-calls.js';
import { quoted, visibleText } from '../../../shared/visible-text.js';
import { api } from '../../ipc/api.js';
import { perform } from '../../state/announcements.js';
import { openArchives } from '../../state/open-archives.js';
import { Button, IconButton } from '../../ui/button.js';
import { Dialog } from '../../ui/dialog.js';

/** Holds the archives that the question is about, from the bottom of the stack up. */
const useQuestion = create<{ archives: readonly GivenPath[] }>(() => ({ archives: [] }));

/** Opens one archive at once, even if it is in several parts, and asks about more than one. */
export async function openSeveral(items: readonly GivenPath[]): Promise<void> {
  const given = items.map(({ path }) => path);
  const paths = given.length > 1 ? await api.distinctArchives({ paths: given }) : given;
  const archives = paths.flatMap((path) => items[given.indexOf(path)] ?? []);
  if (archives.length > 1) useQuestion.setState({ archives });
  else await openArchives(archives);
}

export function TogetherQuestion(): ReactNode {
  const archives = useQuestion((state) => state.archives);
  if (archives.length === 0) return null;
  const close = (): void => useQuestion.setState({ archives: [] });
  const open = (together: boolean) => (): void => {
    close();
    perform(openArchives(archives, together));
  };
  const mover = (item: GivenPath, from: number, way: 'earlier' | 'later'): ReactNode => {
    const to = from + (way === 'earlier' ? -1 : 1);
    const isOff = to < 0 || to === archives.length;
    // A disabled button would lose the focus just as its archive reaches the end.
    return (
      <IconButton
        icon={way === 'earlier' ? ArrowUp : ArrowDown}
        label={`Move ${quoted(item.name)} ${way}`}
        aria-disabled={isOff}
        onClick={() => {
          if (!isOff)
            useQuestion.setState({ archives: archives.toSpliced(from, 1).toSpliced(to, 0, item) });
        }}
      />
    );
  };
  return (
    <Dialog
      title={`Open ${formatCount(archives.length)} archives together or apart?`}
      onClose={close}
      onSubmit={open(true)}
      actions={
        <>
          <Button onClick={close}>Cancel</Button>
          <Button onClick={open(false)}>Open Apart</Button>
          <Button type="submit" variant="primary">
            Open Together
          </Button>
        </>
      }
    >
      <p>
        Together they make one tree, as the parts of an export do, or a backup and its incrementals.
        Apart, each gets a window of its own.
      </p>
      <div className="field">
        <ol className="stack-order" aria-label="Order of the archives">
          {archives.map((item, place) => (
            <li key={item.path}>
              <span className="stack-number muted">{place + 1}</span>
              <span className="truncate" title={visibleText(item.path)}>
                {visibleText(item.name)}
              </span>
              {mover(item, place, 'earlier')}
              {mover(item, place, 'later')}
            </li>
          ))}
        </ol>
        <p className="hint">Later archives replace and delete files, so put a full backup first.</p>
      </div>
    </Dialog>
  );
}
