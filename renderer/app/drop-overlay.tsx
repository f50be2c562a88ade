import './drops.css';
import { type LucideIcon, PackageOpen, PackagePlus } from 'lucide-react';
import { type ReactNode, useLayoutEffect, useRef } from 'react';
import { dropIntentOfType } from '../../shared/drop-intent.js';
import { countOf } from '../../shared/format.js';
import { addToNewArchive } from '../features/create/index.js';
import { isDialogOpen } from '../state/commands.js';
import { claimDrop, type DropClaim, type FileDrag, useFileDrag } from '../state/drops.js';
import { isUnreadable, useWindow } from '../state/window.js';
import { openIfFiles } from './open-or-pack.js';

/** Says what a drop will do, before it lands. Over an archive it leaves the tree in sight. */
export function DropOverlay(): ReactNode {
  const { current, isOwn } = useFileDrag();
  const hasTree = useWindow(
    ({ archive, status }) => archive !== undefined && !isUnreadable(status),
  );
  return (
    <>
      <Targets isShown={current !== undefined && hasTree && !isOwn && !isDialogOpen()} />
      {current !== undefined && <Outcome drag={current} hasTree={hasTree} />}
    </>
  );
}

function Outcome({ drag, hasTree }: { drag: FileDrag; hasTree: boolean }): ReactNode {
  const { claim, types } = drag;
  const { opens, title, detail } = describeDrop(types);
  if (claim === undefined && !hasTree) {
    const Icon = opens ? PackageOpen : PackagePlus;
    return (
      <div className="drop-overlay" role="status">
        <Icon size={40} strokeWidth={1.5} aria-hidden />
        <strong>{title}</strong>
        <span>{detail}</span>
      </div>
    );
  }
  const label = claim === undefined ? title : claim.label;
  return (
    label !== undefined && (
      <div className="drop-label" role="status">
        {label}
      </div>
    )
  );
}

const OPEN: DropClaim = { onDrop: openIfFiles };
const PACK: DropClaim = { onDrop: addToNewArchive };

/**
 * The targets take the place of the window's header, which is of no use during a drag. They are
 * hidden and never removed, since a drop can arrive after the mouse move that ends the drag, and a
 * drop on a removed element is lost.
 */
function Targets({ isShown }: { isShown: boolean }): ReactNode {
  const ref = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    const header = document.querySelector('.app > header');
    if (isShown && header && ref.current) ref.current.style.height = `${header.clientHeight}px`;
  }, [isShown]);
  return (
    <section ref={ref} className="drop-targets" hidden={!isShown} aria-label="Other places to drop">
      <Target claim={OPEN} icon={PackageOpen} title="Open" detail="Look inside, in a new window" />
      <Target claim={PACK} icon={PackagePlus} title="New Archive" detail="Pack what you drop" />
    </section>
  );
}

interface TargetProps {
  readonly claim: DropClaim;
  readonly icon: LucideIcon;
  readonly title: string;
  readonly detail: string;
}

function Target({ claim, icon: Icon, title, detail }: TargetProps): ReactNode {
  const isAimedAt = useFileDrag(({ current }) => current?.claim === claim);
  return (
    <div
      className="drop-target"
      data-aimed={isAimedAt || undefined}
      onDragOver={(event) => claimDrop(event, claim)}
    >
      <Icon size={28} strokeWidth={1.5} aria-hidden />
      <div>
        <strong>{title}</strong>
        <span>{detail}</span>
      </div>
    </div>
  );
}

/** Names are hidden until the drop, and a folder has no type, so some drags could go either way. */
function describeDrop(types: readonly string[]): { opens: boolean; title: string; detail: string } {
  const intents = types.map(dropIntentOfType);
  if (intents.every((intent) => intent === 'open')) {
    const what = types.length === 1 ? 'this archive' : countOf(types.length, 'archive');
    return { opens: true, title: `Drop to open ${what}`, detail: 'Nothing is extracted yet.' };
  }
  return {
    opens: false,
    title: `Drop to pack ${countOf(types.length, 'item')} into a new archive`,
    detail: intents.includes('unknown')
      ? 'An archive opens instead, even if it is in parts.'
      : 'You choose its name and options next.',
  };
}
