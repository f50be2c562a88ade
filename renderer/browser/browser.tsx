import './browser.css';
import type { ReactNode } from 'react';
import { Split } from '../frame/split.js';
import { Inspector } from '../inspector/inspector.js';
import { EncodingOffer } from './name-encoding.js';
import { Tree } from './tree.js';

/** The tree and the inspector. Mounted afresh for each archive that the window shows. */
export function Browser(): ReactNode {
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
        second={<Inspector />}
      />
    </>
  );
}
