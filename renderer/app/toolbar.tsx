import {
  Ellipsis,
  FolderOpen,
  GitCompareArrows,
  PackageOpen,
  PackagePlus,
  TextSearch,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { BrowserToolbar } from '../features/browser/index.js';
import { CommandButton, CommandItem } from '../state/command-controls.js';
import { IconButton } from '../ui/button.js';
import { Menu, MenuSeparator } from '../ui/menu.js';

export function Toolbar({ browsing }: { browsing: boolean }): ReactNode {
  return (
    <div className="toolbar">
      <CommandButton command="open" variant="quiet" icon={FolderOpen}>
        Open
      </CommandButton>
      <CommandButton command="new" variant="quiet" icon={PackagePlus}>
        New
      </CommandButton>
      <span className="toolbar-rule" />
      <CommandButton command="extract" variant="quiet" icon={PackageOpen} />
      <CommandButton command="searchContents" variant="quiet" icon={TextSearch}>
        Search…
      </CommandButton>
      <CommandButton command="compare" variant="quiet" icon={GitCompareArrows} />
      <Menu trigger={<IconButton icon={Ellipsis} label="More actions" />}>
        <CommandItem command="addFiles" />
        <CommandItem command="addFolder" />
        <MenuSeparator />
        <CommandItem command="convert" />
        <CommandItem command="makePortable" />
        <MenuSeparator />
        <CommandItem command="reload" />
      </Menu>
      <div className="toolbar-end">{browsing && <BrowserToolbar />}</div>
    </div>
  );
}
