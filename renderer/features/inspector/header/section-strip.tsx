import { ChevronsLeft, ChevronsRight, FoldVertical } from 'lucide-react';
import { useLayoutEffect, useRef, type ReactNode } from 'react';
import type { HeaderView } from '../../../../shared/header-view.js';
import { Button, IconButton } from '../../../ui/button.js';

interface SectionStripProps {
  readonly view: HeaderView;
  readonly onPosition: (position: number) => void;
  readonly fold: boolean;
  readonly onFold: (fold: boolean) => void;
}

/** Shows the entry's blocks, in the order in which the archive holds them. */
export function SectionStrip({ view, onPosition, fold, onFold }: SectionStripProps): ReactNode {
  const { nearby, position, count, entry } = view;
  const current = useRef<HTMLButtonElement>(null);
  useLayoutEffect(() => {
    current.current?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }, [entry, position]);
  const isPartial = nearby.length < count;
  return (
    <div className="section-strip">
      {isPartial && (
        <IconButton icon={ChevronsLeft} label="First block" onClick={() => onPosition(0)} />
      )}
      <div className="section-list" role="group" aria-label="Blocks">
        {nearby.map((section) => (
          <Button
            key={section.position}
            ref={section.position === position ? current : undefined}
            aria-pressed={section.position === position}
            onClick={() => onPosition(section.position)}
          >
            {section.title}
          </Button>
        ))}
      </div>
      {isPartial && (
        <IconButton icon={ChevronsRight} label="Last block" onClick={() => onPosition(count - 1)} />
      )}
      <IconButton
        icon={FoldVertical}
        label="Fold rows of zeros"
        aria-pressed={fold}
        onClick={() => onFold(!fold)}
      />
    </div>
  );
}
