import './browser.css';
import './drags.css';
import { useEffect, useEffectEvent, useRef, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { useCommand, useToggleCommand } from '../../state/commands.js';
import { Split } from '../../state/split.js';
import { useTree } from '../../state/tree.js';
import { useRememberedToggle } from '../../state/window.js';
import { DragLabel } from './drag-label.js';
import { EncodingOffer } from './name-encoding.js';
import { PathBar } from './path-bar.js';
import { Tree, TREE_ID } from './tree.js';

/** Shows the tree with `inspector` beside it. It is mounted afresh for each archive. */
export function Browser({ inspector }: { inspector: ReactNode }): ReactNode {
  const pane = useRef<HTMLDivElement>(null);
  const [isShown, setShown] = useRememberedToggle('inspector.shown', true);
  const hasFocus = (): boolean => pane.current?.contains(document.activeElement) === true;
  const focusTree = (): void => document.getElementById(TREE_ID)?.focus();

  useToggleCommand('inspector', isShown, (on) => {
    if (hasFocus()) focusTree();
    setShown(on);
  });
  useCommand('switchPane', () => {
    if (hasFocus()) focusTree();
    else {
      if (!isShown) flushSync(() => setShown(true));
      entranceOf(pane.current)?.focus();
    }
  });

  // A match of a search is shown in the preview, so choosing one brings the inspector back.
  const onLine = useEffectEvent(() => {
    if (!isShown) setShown(true);
  });
  useEffect(
    () =>
      useTree.subscribe(({ line }, before) => {
        if (line !== undefined && line !== before.line) onLine();
      }),
    [],
  );

  return (
    <>
      <EncodingOffer />
      <DragLabel />
      <Split
        id="inspector"
        orientation="horizontal"
        label="Divider between the entries and the inspector"
        initialPercent={44}
        minPixels={240}
        first={
          <>
            <Tree />
            <PathBar />
          </>
        }
        second={
          isShown ? (
            <div ref={pane} className="fill">
              {inspector}
            </div>
          ) : undefined
        }
      />
    </>
  );
}

/**
 * The keyboard enters the inspector at what can be scrolled or stepped through, or else at its tab.
 */
function entranceOf(pane: HTMLElement | null): HTMLElement | null | undefined {
  return (
    pane?.querySelector<HTMLElement>('[role=tabpanel] [tabindex="0"]') ??
    pane?.querySelector<HTMLElement>('[role=tab][aria-selected=true]')
  );
}
