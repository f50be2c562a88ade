import type { ReactNode } from 'react';
import { TONE_ICONS, type Tone } from './tone.js';

/** With no `label`, the text beside it must say the same. */
export function ToneIcon({ tone, label }: { tone: Tone; label?: string }): ReactNode {
  const Icon = TONE_ICONS[tone];
  const naming =
    label === undefined ? { 'aria-hidden': true } : { role: 'img', 'aria-label': label };
  return <Icon size={16} className={`tone-icon tone-${tone}`} {...naming} />;
}
