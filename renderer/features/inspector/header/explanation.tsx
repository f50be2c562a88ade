import type { ReactNode } from 'react';
import { countOf, formatCount } from '../../../../shared/format.js';
import type { HeaderField, Override, HeaderSection } from '../../../../shared/header-view.js';
import { hex, quoted, visibleText } from '../../../../shared/visible-text.js';
import { CopyButton } from '../copy-button.js';

interface ExplanationProps {
  readonly section: HeaderSection;
  readonly field: HeaderField | undefined;
  readonly onFollow: (place: NonNullable<Override['place']>) => void;
}

/** Explains a field, or the whole section while no field is pointed at. */
export function Explanation({ section, field, onFollow }: ExplanationProps): ReactNode {
  return (
    <div className="explanation" role="status" aria-label="Explanation" tabIndex={0}>
      {field === undefined ? (
        <AboutSection section={section} />
      ) : (
        <AboutField {...{ field, onFollow }} />
      )}
    </div>
  );
}

function AboutSection({
  section: { title, bytes, offset, explanation },
}: {
  section: HeaderSection;
}): ReactNode {
  return (
    <>
      <p className="explanation-title">
        <strong>{title}</strong>{' '}
        <span className="muted truncate">
          {formatCount(bytes.length)} bytes at offset {formatCount(offset)}
        </span>
      </p>
      <p className="explanation-aside">{explanation}</p>
      <p className="explanation-aside muted">
        Point at any byte or field, or step through them with the arrow keys.
      </p>
    </>
  );
}

function AboutField({
  field,
  onFollow,
}: { field: HeaderField } & Pick<ExplanationProps, 'onFollow'>): ReactNode {
  const { name, offset, length, value, explanation, reading, override } = field;
  const place = override?.place;
  return (
    <>
      <p className="explanation-title">
        <strong className="truncate">{visibleText(name)}</strong>{' '}
        <span className="muted truncate">
          {countOf(length, 'byte')} at {offset} (0x{hex(offset, 3)})
        </span>
        {value !== '' && <CopyButton label={`Copy ${quoted(name)}`} text={value} />}
      </p>
      <p className="selectable">{explanation}</p>
      {override === undefined ? (
        reading !== undefined && <p className="muted selectable">{visibleText(reading)}</p>
      ) : (
        <p className="muted selectable">
          Overridden by{' '}
          {place === undefined ? (
            override.source
          ) : (
            <button type="button" className="explanation-link" onClick={() => onFollow(place)}>
              {override.source}
            </button>
          )}
          , which gives {quoted(override.value)}.
        </p>
      )}
    </>
  );
}
