import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from './button.js';
import { ToneIcon } from './tone-icon.js';
import type { Tone } from './tone.js';

interface BannerProps {
  readonly tone: Tone;
  readonly actions?: ReactNode;
  readonly onDismiss?: () => void;
  readonly children: ReactNode;
}

/** Shows a sentence or two on a tinted band, with what can be done about it. */
export function Banner({ tone, actions, onDismiss, children }: BannerProps): ReactNode {
  return (
    <div className={`banner banner-${tone}`} role={tone === 'error' ? 'alert' : 'status'}>
      <ToneIcon tone={tone} />
      <div className="banner-text selectable">{children}</div>
      {actions}
      {onDismiss && <IconButton icon={X} label="Dismiss" onClick={onDismiss} />}
    </div>
  );
}
