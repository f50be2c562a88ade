import { useState, type ReactNode } from 'react';
import { Group, Panel, Separator } from 'react-resizable-panels';
import { useRememberedSize } from './window.js';

interface SplitProps {
  /** The size is remembered under this name. */
  readonly id: string;
  readonly orientation: 'horizontal' | 'vertical';
  /** Names the divider for screen readers. */
  readonly label: string;
  /** The second pane has this share, until the user has moved the divider. */
  readonly initialPercent: number;
  readonly minPixels?: number;
  readonly first: ReactNode;
  /** While this is undefined, the first pane has all the room. */
  readonly second: ReactNode;
}

/** Draws two panes with a divider that can be dragged, and stays where it was left. */
export function Split(props: SplitProps): ReactNode {
  const { id, orientation, label, initialPercent, minPixels = 96, first, second } = props;
  const [percent, remember] = useRememberedSize(`split.${id}`, initialPercent);
  const [defaultPercent] = useState(percent);
  const secondId = `${id}-second`;
  return (
    <Group
      className="split"
      orientation={orientation}
      onLayoutChanged={(layout, { isUserInteraction }) => {
        const share = layout[secondId];
        if (isUserInteraction && share !== undefined) remember(share);
      }}
    >
      <Panel id={`${id}-first`} className="split-pane" minSize={minPixels}>
        {first}
      </Panel>
      {second !== undefined && (
        <>
          <Separator className="split-divider" aria-label={label} />
          <Panel
            id={secondId}
            className="split-pane"
            minSize={minPixels}
            defaultSize={`${defaultPercent}%`}
          >
            {second}
          </Panel>
        </>
      )}
    </Group>
  );
}
