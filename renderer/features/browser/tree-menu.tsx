import type { ReactNode } from 'react';
import { perform } from '../../state/announcements.js';
import { CommandItem } from '../../state/command-controls.js';
import { shortcutLabel } from '../../state/commands.js';
import { inTurn, setOpen, show } from '../../state/navigation.js';
import { openNested } from '../../state/nested-archives.js';
import { useTree } from '../../state/tree.js';
import { MenuItem, MenuSeparator } from '../../ui/menu.js';
import { isNamedLikeArchive } from './file-kinds.js';
import { copyPaths } from './row-actions.js';
import { CAN_COPY_FILES, openInProgram } from './temporary-copies.js';

/** Draws the tree's context menu. Without a selection, its items are about the whole archive. */
export function TreeMenu(): ReactNode {
  const selection = useTree((state) => state.selection);
  const focused = useTree((state) => state.focused);
  const only = selection?.nodes.length === 1 ? focused : undefined;
  return (
    <>
      {only && only.type !== 'directory' && isNamedLikeArchive(only) && (
        <MenuItem onSelect={() => openNested(only.node)}>Browse Inside</MenuItem>
      )}
      {only && only.linkTarget !== '' && (
        <MenuItem onSelect={() => inTurn(() => show({ link: only.node }))}>Go to Target</MenuItem>
      )}
      {selection && <MenuItem onSelect={() => openInProgram(selection)}>Open</MenuItem>}
      <CommandItem command={selection ? 'extractSelection' : 'extract'} />
      {selection && CAN_COPY_FILES && <CommandItem command="copy" />}
      {selection && (
        <MenuItem hint={shortcutLabel('copyPaths')} onSelect={() => perform(copyPaths(selection))}>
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
      <CommandItem command="newFolder" />
      {selection && <CommandItem command="rename" />}
      {selection && <CommandItem command="move" />}
      {selection && <CommandItem command="delete" />}
    </>
  );
}
