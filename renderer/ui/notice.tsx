import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from './button.js';
import { ToneIcon } from './tone-icon.js';
import type { Tone } from './tone.js';

interface NoticeProps {
  readonly tone: Tone;
  readonly actions?: ReactNode;
  readonly onDismiss?: () => void;
  readonly children: ReactNode;
}

/** A sentence or two on a tinted band, with what can be done about it. */
export function Notice({ tone, actions, onDismiss, children }: NoticeProps): ReactNode {
  return (
    <div className={`notice notice-${tone}`} role={tone === 'error' ? 'alert' : 'status'}>
      <ToneIcon tone={tone} />
      <div className="notice-text selectable">{children}</div>
      {actions}
      {onDismiss && <IconButton icon={X} label="Dismiss" onClick={onDismiss} />}
    </div>
  );
}
