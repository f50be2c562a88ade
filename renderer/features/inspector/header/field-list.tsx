import { useId, type ReactNode } from 'react';
import { formatCount } from '../../../../shared/format.js';
import type { HeaderField } from '../../../../shared/header-view.js';
import { visibleText } from '../../../../shared/visible-text.js';
import { ToneIcon } from '../../../ui/tone-icon.js';
import { fieldAttributes } from './field-attributes.js';

/** A value is cut to this length, which is more than a row has room for. */
const ROW_LENGTH = 300;

interface FieldListProps {
  readonly fields: readonly HeaderField[];
  readonly active: number | undefined;
  readonly chosen: number | undefined;
}

export function FieldList({ fields, active, chosen }: FieldListProps): ReactNode {
  const id = useId();
  return (
    <div
      className="field-list"
      role="listbox"
      aria-label="Fields"
      aria-activedescendant={chosen === undefined ? undefined : `${id}-${chosen}`}
      tabIndex={0}
    >
      {fields.map((field, index) => (
        <div
          key={field.offset}
          id={`${id}-${index}`}
          className="field-row"
          role="option"
          aria-selected={index === chosen}
          {...fieldAttributes(fields, index, active)}
        >
          <span className="field-name mono truncate">{short(field.name)}</span>{' '}
          <Value field={field} />
        </div>
      ))}
    </div>
  );
}

function short(text: string): string {
  return visibleText(text.slice(0, ROW_LENGTH));
}

function Value({ field: { value, override, checksum } }: { field: HeaderField }): ReactNode {
  if (checksum !== undefined) {
    return (
      <span className="field-value">
        <span>
          {value} <span className="muted">stored,</span> {formatCount(checksum.computed)}{' '}
          <span className="muted">computed</span>
        </span>
        <ToneIcon tone="success" label="valid" />
      </span>
    );
  }
  if (override !== undefined) {
    return (
      <span className="field-value">
        {value !== '' && <s className="muted truncate">{short(value)}</s>}{' '}
        <span className="field-badge">overridden</span>{' '}
        <span className="truncate">{short(override.value)}</span>
      </span>
    );
  }
  return (
    <span className="field-value">
      {value === '' ? (
        <span className="muted">—</span>
      ) : (
        <span className="truncate">{short(value)}</span>
      )}
    </span>
  );
}
