import type { ReactNode } from 'react';
import { RadioGroup, type Option } from '../../ui/fields.js';
import { changeDraft, PURPOSES, type Draft } from './draft.js';

const OPTIONS: readonly Option<Draft['purpose']>[] = [
  { value: 'share', label: 'To share', hint: 'Unpacks alike for anyone, on any system.' },
  { value: 'backup', label: 'As a backup', hint: 'Keeps all that the system knows of each file.' },
];

export function PurposeField({ draft }: { draft: Draft }): ReactNode {
  return (
    <div className="create-purpose">
      <RadioGroup
        label="What the archive is for"
        hideLabel
        options={OPTIONS}
        value={draft.purpose}
        onChange={(purpose) => changeDraft({ purpose, ...PURPOSES[purpose] })}
      />
    </div>
  );
}
