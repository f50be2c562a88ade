import './help.css';
import { lazy, Suspense, useState, type ReactNode } from 'react';
import { useCommand } from '../../state/commands.js';
import { Shortcuts } from './shortcuts.js';

/** The manual's text and its parser are loaded only when they are asked for. */
const Manual = lazy(async () => ({ default: (await import('./manual.js')).Manual }));

/** Answers the commands of the Help menu. */
export function Help(): ReactNode {
  const [shown, setShown] = useState<'manual' | 'shortcuts'>();
  useCommand('manual', () => setShown('manual'));
  useCommand('shortcuts', () => setShown('shortcuts'));
  const close = (): void => setShown(undefined);
  if (shown === 'shortcuts') return <Shortcuts onClose={close} />;
  return <Suspense>{shown === 'manual' && <Manual onClose={close} />}</Suspense>;
}
