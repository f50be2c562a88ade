import { ArrowLeft, ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { quoted, visibleText } from '../../../shared/visible-text.js';
import { leaveNested } from '../../state/nested-archives.js';
import { Button, IconButton } from '../../ui/button.js';

/** Shows the archives that enclose the open one, each as a button that goes back to it. */
export function Breadcrumbs({ names }: { names: readonly string[] }): ReactNode {
  const outer = names.slice(0, -1);
  const last = outer.at(-1);
  if (last === undefined) return null;
  return (
    <nav className="breadcrumbs" aria-label="Enclosing archives">
      <IconButton
        icon={ArrowLeft}
        label={`Back to ${quoted(last)}`}
        onClick={() => leaveNested(outer.length - 1)}
      />
      {outer.map((name, depth) => (
        <Button key={depth} variant="quiet" onClick={() => leaveNested(depth)}>
          <span className="truncate">{visibleText(name)}</span>
          <ChevronRight size={14} aria-hidden />
        </Button>
      ))}
    </nav>
  );
}
