import { Languages } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { api } from '../../ipc/api.js';
import { perform } from '../../state/announcements.js';
import { mayLeaveArchive } from '../../state/close-guard.js';
import { useWindow } from '../../state/window.js';
import { Banner } from '../../ui/banner.js';
import { Button, IconButton } from '../../ui/button.js';
import { TEXT_ENCODINGS } from '../../ui/encodings.js';
import { Menu, MenuItem, MenuLabel, MenuSeparator } from '../../ui/menu.js';

/** A name ends at its first zero byte, which rules out UTF-16. */
const LEGACY_ENCODINGS = TEXT_ENCODINGS.filter(([name]) => !name.startsWith('UTF-'));

function choose(encoding: string | undefined): void {
  perform(mayLeaveArchive().then((may) => (may ? api.setEncoding({ encoding }) : undefined)));
}

export function EncodingMenu(): ReactNode {
  const chosen = useWindow(({ status }) => status?.encoding);
  const guess = useWindow(({ status }) => status?.guessedEncoding);
  const item = (encoding: string | undefined, hint: string): ReactNode => (
    <MenuItem
      key={encoding}
      checked={encoding === chosen}
      hint={hint}
      onSelect={() => {
        if (encoding !== chosen) choose(encoding);
      }}
    >
      {encoding ?? 'UTF-8'}
    </MenuItem>
  );
  const trigger =
    chosen === undefined ? (
      <IconButton icon={Languages} label="Encoding of names" />
    ) : (
      <Button variant="quiet" icon={Languages} aria-label={`Encoding of names: ${chosen}`}>
        {chosen}
      </Button>
    );
  return (
    <Menu trigger={trigger}>
      <MenuLabel>Read names as</MenuLabel>
      {item(undefined, 'Unicode')}
      {guess !== undefined && item(guess, 'Best guess')}
      <MenuSeparator />
      {LEGACY_ENCODINGS.filter(([name]) => name !== guess).map(([name, use]) => item(name, use))}
    </Menu>
  );
}

/**
 * A guess is offered and not applied, since it decides the names that files are extracted under.
 */
export function EncodingOffer(): ReactNode {
  const [isDismissed, setDismissed] = useState(false);
  const guess = useWindow(({ status }) => (status?.encoding ? undefined : status?.guessedEncoding));
  if (guess === undefined || isDismissed) return null;
  const use = LEGACY_ENCODINGS.find(([name]) => name === guess)?.[1];
  return (
    <div className="browser-offer">
      <Banner
        tone="note"
        actions={<Button onClick={() => choose(guess)}>Read as {guess}</Button>}
        onDismiss={() => setDismissed(true)}
      >
        Some names are not UTF-8. They look like {guess}
        {use !== undefined && ` (${use})`}.
      </Banner>
    </div>
  );
}
