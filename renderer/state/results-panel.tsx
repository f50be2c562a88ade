import { X } from 'lucide-react';
import { useEffect, useEffectEvent, useId, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { create } from 'zustand';
import { IconButton } from '../ui/button.js';
import { Split } from './split.js';

const useSlot = create<{ holder?: string | undefined; element?: HTMLElement | null }>(() => ({}));

function setElement(element: HTMLElement | null): void {
  useSlot.setState({ element });
}

/** Draws the window's body, with room beneath it for one `ResultsPanel`. */
export function BodyWithResults({ children }: { children: ReactNode }): ReactNode {
  const isOpen = useSlot(({ holder }) => holder !== undefined);
  return (
    <Split
      id="results"
      orientation="vertical"
      label="Resize the results"
      initialPercent={45}
      first={children}
      second={isOpen ? <div className="fill" ref={setElement} /> : undefined}
    />
  );
}

interface ResultsPanelProps {
  readonly title: string;
  /** These controls go in the panel's top bar, after the title. */
  readonly controls?: ReactNode;
  /**
   * The owner must unmount the panel when this is called, as it also is when another panel takes
   * its place.
   */
  readonly onClose: () => void;
  readonly children: ReactNode;
}

/** Shows beneath the tree for as long as it is mounted, wherever that is. */
export function ResultsPanel({ title, controls, onClose, children }: ResultsPanelProps): ReactNode {
  const id = useId();
  const element = useSlot((slot) => (slot.holder === id ? slot.element : undefined));
  const onDisplaced = useEffectEvent(onClose);

  useEffect(() => {
    useSlot.setState({ holder: id });
    const stop = useSlot.subscribe(({ holder }) => {
      if (holder !== id) onDisplaced();
    });
    return () => {
      stop();
      if (useSlot.getState().holder === id) useSlot.setState({ holder: undefined });
    };
  }, [id]);

  if (!element) return null;
  return createPortal(
    <section
      className="results fill"
      aria-labelledby={id}
      onKeyDown={(event) => {
        if (event.key === 'Escape' && !event.defaultPrevented) onClose();
      }}
    >
      <div className="results-bar">
        <h2 id={id}>{title}</h2>
        <div className="results-controls">{controls}</div>
        <IconButton icon={X} label={`Close ${title}`} onClick={onClose} />
      </div>
      <div className="fill">{children}</div>
    </section>,
    element,
  );
}
