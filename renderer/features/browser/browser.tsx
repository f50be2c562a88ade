import './browser.css';
import type { ReactNode } from 'react';
import { Split } from '../../state/split.js';
import { EncodingOffer } from './name-encoding.js';
import { Tree } from './tree.js';

/** Shows the tree with `inspector` beside it. It is mounted afresh for each archive. */
export function Browser({ inspector }: { inspector: ReactNode }): ReactNode {
  return (
    <>
      <EncodingOffer />
      <Split
        id="inspector"
        orientation="horizontal"
        label="Divider between the entries and the inspector"
        initialPercent={42}
        minPixels={240}
        first={<Tree />}
        second={inspector}
      />
    </>
  );
}
