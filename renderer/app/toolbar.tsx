import {
  ChevronDown,
  Ellipsis,
  FolderOpen,
  GitCompareArrows,
  PackageOpen,
  PackagePlus,
  Plus,
  TextSearch,
  type LucideIcon,
} from 'lucide-react';
import type { ReactNode } from 'react';
import type { CommandId } from '../../shared/commands.js';
import { BrowserToolbar } from '../features/browser/index.js';
import { CommandButton, CommandItem } from '../state/command-controls.js';
import { useCommandEnabled } from '../state/commands.js';
import { useHindrance } from '../state/hindrances.js';
import { Button, IconButton } from '../ui/button.js';
import { Menu, MenuSeparator } from '../ui/menu.js';

export function Toolbar({ browsing }: { browsing: boolean }): ReactNode {
  return (
    <div className="toolbar">
      <Tool command="open" icon={FolderOpen} label="Open…" />
      <Tool command="new" icon={PackagePlus} label="New…" />
      <span className="toolbar-rule" />
      <CommandButton command="extract" variant="primary" icon={PackageOpen} />
      <AddMenu />
      <Tool command="searchContents" icon={TextSearch} label="Search…" />
      <Tool command="compare" icon={GitCompareArrows} label="Compare…" />
      <Menu trigger={<IconButton icon={Ellipsis} label="More actions" />}>
        <CommandItem command="extractTo" />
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

/** Draws a button that a narrow window shows as its icon alone. */
function Tool(props: { command: CommandId; icon: LucideIcon; label: string }): ReactNode {
  return (
    <CommandButton
      command={props.command}
      variant="quiet"
      icon={props.icon}
      aria-label={props.label}
    >
      <span className="toolbar-label">{props.label}</span>
    </CommandButton>
  );
}

function AddMenu(): ReactNode {
  const enabled = useCommandEnabled('addFiles');
  const hindrance = useHindrance('addFiles');
  const title = enabled ? 'Add to this archive' : hindrance;
  return (
    <Menu
      trigger={
        <Button variant="quiet" icon={Plus} disabled={!enabled} title={title}>
          Add
          <ChevronDown size={14} aria-hidden />
        </Button>
      }
    >
      <CommandItem command="addFiles" />
      <CommandItem command="addFolder" />
      <MenuSeparator />
      <CommandItem command="newFolder" />
    </Menu>
  );
}
