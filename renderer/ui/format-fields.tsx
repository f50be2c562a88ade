import type { ReactNode } from 'react';
import { OUTPUT_COMPRESSION_NAMES, OUTPUT_COMPRESSIONS } from '../../shared/compression.js';
import { countOf } from '../../shared/format.js';
import { extensionOf, type OutputFormat } from '../../shared/output-name.js';
import { Select, type Option } from './fields.js';

const FORMATS: readonly Option<OutputFormat>[] = [
  ...OUTPUT_COMPRESSION_NAMES.map((value) => ({ value, label: OUTPUT_COMPRESSIONS[value].label })),
  { value: 'none' as const, label: 'not compressed' },
].map(({ value, label }) => ({ value, label: `${extensionOf(value)} · ${label}` }));

export function FormatField(props: {
  value: OutputFormat;
  onChange: (format: OutputFormat) => void;
}): ReactNode {
  return <Select label="Format" options={FORMATS} {...props} />;
}

/**
 * Each format has levels of its own, so a level counts only with the format that it was chosen for.
 */
export interface ChosenLevel {
  readonly format: OutputFormat;
  readonly level: number;
}

export function levelFor(
  format: OutputFormat | undefined,
  chosen: ChosenLevel | undefined,
): number | undefined {
  return chosen?.format === format ? chosen?.level : undefined;
}

interface LevelFieldProps {
  readonly format: OutputFormat;
  readonly value: ChosenLevel | undefined;
  readonly onChange: (chosen: ChosenLevel) => void;
}

export function LevelField({ format, value, onChange }: LevelFieldProps): ReactNode {
  if (format === 'none') return null;
  const { minLevel, maxLevel, defaultLevel } = OUTPUT_COMPRESSIONS[format];
  const hints = { [minLevel]: ': fast', [maxLevel]: ': small', [defaultLevel]: ': usual' };
  const options = Array.from({ length: maxLevel - minLevel + 1 }, (_, step) => {
    const level = minLevel + step;
    return { value: String(level), label: `${level}${hints[level] ?? ''}` };
  });
  return (
    <Select
      label="Level"
      options={options}
      value={String(levelFor(format, value) ?? defaultLevel)}
      onChange={(level) => onChange({ format, level: Number(level) })}
    />
  );
}

/** The sizes are in bytes, and each is just within the limit that it is named for. */
const PART_SIZES: readonly Option<string>[] = [
  { value: '', label: 'No: one file' },
  { value: '18000000', label: '18 MB: for e-mail' },
  { value: '100000000', label: '100 MB' },
  { value: '700000000', label: '700 MB: for CDs' },
  { value: '2000000000', label: '2 GB' },
  { value: '4000000000', label: '4 GB: for FAT32' },
];

export function SplitField(props: {
  value: number | undefined;
  onChange: (partBytes: number | undefined) => void;
}): ReactNode {
  return (
    <Select
      label="Split"
      options={PART_SIZES}
      value={String(props.value ?? '')}
      onChange={(value) => props.onChange(value === '' ? undefined : Number(value))}
    />
  );
}

/** Gives the end of a sentence about an archive that was written. */
export function inParts(split: number | undefined, parts: number): string {
  return split === undefined ? '' : `, in ${countOf(parts, 'part')}`;
}
