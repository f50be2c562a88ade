import { PanelRight, Search, X } from 'lucide-react';
import { type ReactNode, useRef } from 'react';
import { countOf } from '../../../shared/format.js';
import { CommandToggle } from '../../state/command-controls.js';
import { shortcutLabel, useCommand } from '../../state/commands.js';
import { goTo, inTurn, setFilter } from '../../state/navigation.js';
import { useTree } from '../../state/tree.js';
import { IconButton } from '../../ui/button.js';
import { EncodingMenu } from './name-encoding.js';
import { TREE_ID } from './tree.js';

/** Shows the right end of the toolbar. */
export function BrowserToolbar(): ReactNode {
  return (
    <>
      <EncodingMenu />
      <FilterField />
      <CommandToggle command="inspector" icon={PanelRight} label="Show the inspector" />
    </>
  );
}

function FilterField(): ReactNode {
  const ref = useRef<HTMLInputElement>(null);
  const filter = useTree(({ view }) => view.filter);
  const matches = useTree((state) => state.matches);
  useCommand('find', () => {
    ref.current?.focus();
    ref.current?.select();
  });
  return (
    <div role="search" className="filter">
      <Search size={14} aria-hidden />
      <input
        ref={ref}
        type="search"
        aria-label="Filter by name"
        placeholder="Filter by name"
        title={`Part of a name, or a pattern such as *.png (${shortcutLabel('find') ?? ''})`}
        maxLength={1024}
        value={filter}
        onChange={(event) => setFilter(event.target.value)}
        onKeyDown={(event) => {
          const entersTree = event.key === 'Enter' || event.key === 'ArrowDown';
          if (event.nativeEvent.isComposing || (!entersTree && event.key !== 'Escape')) return;
          event.preventDefault();
          if (entersTree) inTurn(() => goTo({ firstMatch: true }, 'only'));
          else if (filter !== '') setFilter('');
          document.getElementById(TREE_ID)?.focus();
        }}
      />
      <span className="hint" aria-live="polite">
        {filter !== '' && matches !== undefined && countOf(matches, 'match', 'matches')}
      </span>
      {filter !== '' && (
        <IconButton icon={X} label="Clear the filter" onClick={() => setFilter('')} />
      )}
    </div>
  );
}
