import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';

interface EmptyStateProps {
  readonly icon: LucideIcon;
  readonly title: string;
  readonly actions?: ReactNode;
  readonly children?: ReactNode;
}

/** Fills a pane that has nothing to show, and says why. */
export function EmptyState({ icon: Icon, title, actions, children }: EmptyStateProps): ReactNode {
  return (
    <div className="empty-state">
      <Icon size={32} strokeWidth={1.5} aria-hidden />
      <strong>{title}</strong>
      {children !== undefined && <div className="muted selectable">{children}</div>}
      {actions !== undefined && <div className="row">{actions}</div>}
    </div>
  );
}
