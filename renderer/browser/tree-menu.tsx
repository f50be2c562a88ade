import type { ReactNode } from 'react';
import { openInProgram } from '../extract/take-out.js';
import { perform } from '../frame/announcements.js';
import { CommandItem } from '../frame/command-controls.js';
import { shortcutLabel } from '../frame/commands.js';
import { MenuItem, MenuSeparator } from '../ui/menu.js';
import { useBrowser } from './browser-store.js';
import { isNamedLikeTarball } from './file-kinds.js';
import { inTurn, setOpen, show } from './navigation.js';
import { openNested } from './nesting.js';
import { copyPaths } from './row-actions.js';

/** The items of the tree's context menu. Without a selection, they are about the whole archive. */
export function TreeMenu(): ReactNode {
  const selection = useBrowser((state) => state.selection);
  const focused = useBrowser((state) => state.focused);
  const only = selection?.nodes.length === 1 ? focused : undefined;
  return (
    <>
      {only && only.type !== 'directory' && isNamedLikeTarball(only) && (
        <MenuItem onSelect={() => openNested(only.node)}>Browse Inside</MenuItem>
      )}
      {only && only.linkTarget !== '' && (
        <MenuItem onSelect={() => inTurn(() => show({ link: only.node }))}>Go to Target</MenuItem>
      )}
      {selection && <MenuItem onSelect={() => openInProgram(selection)}>Open</MenuItem>}
      <CommandItem command={selection ? 'extractSelection' : 'extract'} />
      {selection && (
        <MenuItem shortcut={shortcutLabel('copy')} onSelect={() => perform(copyPaths(selection))}>
          {only ? 'Copy Path' : 'Copy Paths'}
        </MenuItem>
      )}
      {(selection === undefined || only?.type === 'directory') && (
        <>
          <MenuSeparator />
          <MenuItem onSelect={() => inTurn(() => setOpen(only, true, true))}>Expand All</MenuItem>
          <MenuItem onSelect={() => inTurn(() => setOpen(only, false, true))}>
            Collapse All
          </MenuItem>
        </>
      )}
      <MenuSeparator />
      <CommandItem command="addFiles" />
      <CommandItem command="addFolder" />
      {selection && <CommandItem command="rename" />}
      {selection && <CommandItem command="move" />}
      {selection && <CommandItem command="delete" />}
    </>
  );
}
