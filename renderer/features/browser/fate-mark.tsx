import type { ReactNode } from 'react';
import type { Row } from '../../../shared/ipc/browse-calls.js';

/** Says, beside a name in one layer of a stack, what a later layer did to that entry. */
export function FateMark({ fate }: { fate: NonNullable<Row['fate']> }): ReactNode {
  return (
    <span className="tree-tag" data-fate={fate.kind}>
      {fate.kind === 'deleted-within' ? 'some deleted later' : `${fate.kind} later`}
    </span>
  );
}
