import type { ReactNode } from 'react';
import { countOf } from '../../../shared/format.js';
import { Banner } from '../../ui/banner.js';
import { Button } from '../../ui/button.js';
import { RadioGroup, type Option } from '../../ui/fields.js';

export type UnsafeAnswer = 'skip' | 'contain';

const ANSWERS: readonly Option<UnsafeAnswer>[] = [
  { value: 'skip', label: 'Leave them out' },
  {
    value: 'contain',
    label: 'Keep what can stay inside the folder',
    hint: 'For backups: absolute paths go inside it, and links keep pointing outside.',
  },
];

const IMAGE_HINT = 'Suggested for a container image, where links to absolute paths are normal.';
const IMAGE_ANSWERS = ANSWERS.map((answer) =>
  answer.value === 'contain' ? { ...answer, hint: IMAGE_HINT } : answer,
);

interface UnsafeChoiceProps {
  readonly count: number;
  readonly isImage: boolean;
  readonly value: UnsafeAnswer;
  readonly onChange: (value: UnsafeAnswer) => void;
  readonly onShowReport: () => void;
}

export function UnsafeChoice({
  count,
  isImage,
  onShowReport,
  ...choice
}: UnsafeChoiceProps): ReactNode {
  return (
    <>
      <Banner tone="error" actions={<Button onClick={onShowReport}>Show Report</Button>}>
        {countOf(count, 'entry is', 'entries are')} unsafe. Nothing will be written outside the
        folder.
      </Banner>
      <RadioGroup label="Unsafe entries" options={isImage ? IMAGE_ANSWERS : ANSWERS} {...choice} />
    </>
  );
}
