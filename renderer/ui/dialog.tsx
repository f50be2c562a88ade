import { Dialog as Radix } from 'radix-ui';
import { useState, type DragEventHandler, type ReactNode } from 'react';
import { Button } from './button.js';

interface DialogProps {
  readonly title: string;
  readonly wide?: boolean;
  /** These buttons stand at the foot, the main one last. */
  readonly actions: ReactNode;
  /** This is called for Escape, and the owner must then unmount the dialog. */
  readonly onClose: () => void;
  /** This is called for a `type="submit"` button, and for Enter in a field. */
  readonly onSubmit?: () => void;
  /** Hears of a drag anywhere over the window, so that it can call `claimDrop`. */
  readonly onDragOver?: DragEventHandler;
  readonly children: ReactNode;
}

/** Shows a modal dialog for as long as it is mounted. Its body stacks its children, and scrolls. */
export function Dialog(props: DialogProps): ReactNode {
  const { title, wide = false, actions, onClose, onSubmit, onDragOver, children } = props;
  const [opener] = useState(document.activeElement);
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        {/* Radix's own overlay injects a style element, which the page's policy forbids. */}
        <div className="dialog-backdrop" onDragOver={onDragOver}>
          <Radix.Content
            className={wide ? 'dialog dialog-wide' : 'dialog'}
            aria-modal
            aria-describedby={undefined}
            onInteractOutside={(event) => event.preventDefault()}
            onKeyDown={({ key, target, currentTarget }) => {
              // The dialog itself has the focus if its main button was not ready when it opened.
              if (key === 'Enter' && target === currentTarget) mainButton(currentTarget)?.click();
            }}
            onOpenAutoFocus={focusMainControl}
            onCloseAutoFocus={() => {
              if (opener instanceof HTMLElement) opener.focus();
            }}
          >
            <form
              className="fill"
              onSubmit={(event) => {
                event.preventDefault();
                event.stopPropagation();
                onSubmit?.();
              }}
            >
              <Radix.Title className="dialog-title">{title}</Radix.Title>
              <div className="dialog-body">{children}</div>
              <div className="dialog-actions">{actions}</div>
            </form>
          </Radix.Content>
        </div>
      </Radix.Portal>
    </Radix.Root>
  );
}

/** Draws the `actions` of a dialog that has an `onSubmit`. */
export function SubmitOrCancel(props: {
  label: string;
  disabled?: boolean;
  onCancel: () => void;
}): ReactNode {
  return (
    <>
      <Button onClick={props.onCancel}>Cancel</Button>
      <Button type="submit" variant="primary" disabled={props.disabled}>
        {props.label}
      </Button>
    </>
  );
}

/** Unless a control has `autoFocus`, Enter should do what the dialog is for. */
function focusMainControl(event: Event): void {
  if (!(event.target instanceof HTMLElement)) return;
  event.preventDefault();
  (mainButton(event.target) ?? event.target).focus();
}

function mainButton(dialog: HTMLElement): HTMLElement | null {
  return dialog.querySelector('.button-primary:enabled');
}
