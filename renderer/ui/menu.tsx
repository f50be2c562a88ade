import { Check } from 'lucide-react';
import { ContextMenu as RadixContext, DropdownMenu as RadixDropdown } from 'radix-ui';
import { createContext, use, type ReactElement, type ReactNode } from 'react';

/** The two kinds of menu take the same items, which draw with the parts of the one they are in. */
const Parts = createContext<typeof RadixDropdown | typeof RadixContext>(RadixDropdown);

interface MenuProps {
  /** The trigger must be one element that takes a ref and passes its props on. */
  readonly trigger: ReactElement;
  readonly children: ReactNode;
}

/** Open menus go in a landmark of their own, so that screen readers can find them. */
function container(): HTMLElement | null {
  return document.getElementById('menus');
}

// Neither kind of menu is modal, since Radix's scroll lock injects a style element, which the
// page's policy forbids.

export function Menu({ trigger, children }: MenuProps): ReactNode {
  return (
    <RadixDropdown.Root modal={false}>
      <RadixDropdown.Trigger asChild>{trigger}</RadixDropdown.Trigger>
      <RadixDropdown.Portal container={container()}>
        <RadixDropdown.Content className="menu" align="start" sideOffset={4} collisionPadding={8}>
          <Parts value={RadixDropdown}>{children}</Parts>
        </RadixDropdown.Content>
      </RadixDropdown.Portal>
    </RadixDropdown.Root>
  );
}

export function ContextMenu({ trigger, children }: MenuProps): ReactNode {
  return (
    <RadixContext.Root modal={false}>
      <RadixContext.Trigger asChild>{trigger}</RadixContext.Trigger>
      <RadixContext.Portal container={container()}>
        <RadixContext.Content className="menu" collisionPadding={8}>
          <Parts value={RadixContext}>{children}</Parts>
        </RadixContext.Content>
      </RadixContext.Portal>
    </RadixContext.Root>
  );
}

interface MenuItemProps {
  readonly onSelect: () => void;
  readonly disabled?: boolean;
  /** Makes the item one of a set of choices. */
  readonly checked?: boolean;
  /** With `checked`, it is on or off by itself, and belongs to no set. */
  readonly isToggle?: boolean;
  /** This text, such as a shortcut, is shown at the right of the item. */
  readonly hint?: string | undefined;
  readonly children: ReactNode;
}

export function MenuItem({ checked, isToggle, hint, children, ...rest }: MenuItemProps): ReactNode {
  const { Item } = use(Parts);
  const role = isToggle === true ? 'menuitemcheckbox' : 'menuitemradio';
  const choice = checked !== undefined && { role, 'aria-checked': checked };
  return (
    <Item className="menu-item" {...choice} {...rest}>
      {checked === true && <Check className="menu-check" size={14} aria-hidden />}
      {children}
      {hint !== undefined && (
        <span className="menu-hint" aria-hidden>
          {hint}
        </span>
      )}
    </Item>
  );
}

export function MenuLabel({ children }: { children: ReactNode }): ReactNode {
  const { Label } = use(Parts);
  return <Label className="menu-label">{children}</Label>;
}

export function MenuSeparator(): ReactNode {
  const { Separator } = use(Parts);
  return <Separator className="menu-separator" />;
}
