import type { ReactNode, Ref } from 'react';
import type { Landing } from '../../../shared/landing.js';
import { quoted, visibleText } from '../../../shared/visible-text.js';
import { TextField } from '../../ui/fields.js';

interface LandingFieldsProps {
  readonly ref: Ref<HTMLInputElement>;
  readonly landing: Landing | undefined;
  /** The name is undefined until the user has typed. */
  readonly name: string | undefined;
  readonly onName: (name: string) => void;
}

/** Takes a name for what the extraction makes, and shows the very path that it will have. */
export function LandingFields({ ref, landing, name, onName }: LandingFieldsProps): ReactNode {
  const isStraightIn = landing?.makes === 'contents';
  return (
    <div className="field">
      <TextField
        ref={ref}
        label={landing?.makes === 'file' ? 'File name' : 'Folder name'}
        placeholder={isStraightIn ? 'None: the location is empty' : landing?.name}
        value={name ?? landing?.name ?? ''}
        onFocus={(event) => event.target.select()}
        onChange={onName}
      />
      <div className="extract-landing hint">
        {landing?.taken !== undefined && <div>{quoted(landing.taken)} is already there.</div>}
        {landing && (isStraightIn ? 'Goes straight into ' : 'Makes ')}
        <output className="selectable" aria-label="Destination">
          {visibleText(landing?.path ?? '')}
        </output>
      </div>
    </div>
  );
}
