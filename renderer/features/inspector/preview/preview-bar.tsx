import type { ReactNode } from 'react';

/** These choices stay the same from one view of a file to the next. */
export type Controls = ReactNode;

interface PreviewBarProps {
  readonly facts: string;
  readonly controls: Controls;
  /** The view puts its own controls here. */
  readonly children?: ReactNode;
}

export function PreviewBar({ facts, controls, children }: PreviewBarProps): ReactNode {
  return (
    <div className="preview-bar">
      <span className="preview-facts muted truncate" title={facts}>
        {facts}
      </span>
      {children}
      {controls}
    </div>
  );
}
