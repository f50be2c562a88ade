import { useLayoutEffect, useRef, useState, type ReactNode } from 'react';
import { Button } from '../../ui/button.js';
import { Dialog } from '../../ui/dialog.js';
import { PAGES, type Destination } from './manual-pages.js';
import { PageText } from './page-text.js';

/** Shows the manual, with the list of its pages beside the one that is being read. */
export function Manual({ onClose }: { onClose: () => void }): ReactNode {
  const text = useRef<HTMLElement>(null);
  const [destination, goTo] = useState<Destination>();
  const page = destination?.page ?? PAGES[0];

  useLayoutEffect(() => {
    const heading = text.current?.querySelector(
      `[data-anchor="${CSS.escape(destination?.anchor ?? '')}"]`,
    );
    if (heading) heading.scrollIntoView();
    else text.current?.scrollTo(0, 0);
    if (destination !== undefined) text.current?.focus();
  }, [destination]);

  return (
    <Dialog
      title="Tarsier Manual"
      wide
      onClose={onClose}
      actions={
        <Button variant="primary" onClick={onClose}>
          Done
        </Button>
      }
    >
      <div className="manual">
        <nav aria-label="Pages of the manual">
          {PAGES.map((other) => (
            <Button
              key={other.file}
              variant="quiet"
              aria-current={other === page ? 'page' : undefined}
              onClick={() => goTo({ page: other })}
            >
              {other.title}
            </Button>
          ))}
        </nav>
        <article ref={text} className="selectable" aria-label={page?.title} tabIndex={0}>
          {page && <PageText key={page.file} page={page} onFollow={goTo} />}
        </article>
      </div>
    </Dialog>
  );
}
