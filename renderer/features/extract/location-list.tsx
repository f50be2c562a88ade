import { useId, type ReactNode } from 'react';
import type { RecentFile } from '../../../shared/ipc/window-calls.js';
import { visibleText } from '../../../shared/visible-text.js';
import { useLocations } from '../../state/locations.js';
import { useWindow } from '../../state/window.js';
import { Button } from '../../ui/button.js';

interface LocationListProps {
  /** While this is undefined, the files go beside the archive. */
  readonly value: string | undefined;
  /** The system's dialog last gave this folder, which stays in the list. */
  readonly chosen: string | undefined;
  readonly onChange: (folder: string | undefined) => void;
  readonly onChoose: () => void;
}

/** Lists the folders to extract to, each one click away. */
export function LocationList({ value, chosen, onChange, onChoose }: LocationListProps): ReactNode {
  const group = useId();
  const archive = useWindow((state) => state.archive?.path);
  const { beside, others } = useLocations(archive, chosen);
  const row = (place: RecentFile, folder: string | undefined, detail: string): ReactNode => (
    <label key={place.path} className="row" title={visibleText(place.path)}>
      <input
        type="radio"
        name={group}
        checked={value === folder || value === place.path}
        onChange={() => onChange(folder)}
      />
      <span className="truncate">{visibleText(place.name)}</span>
      <span className="muted truncate truncate-start">
        <bdi>{visibleText(detail)}</bdi>
      </span>
    </label>
  );
  return (
    <fieldset className="field">
      <legend className="field-label">Location</legend>
      <div className="extract-locations">
        <div>
          {beside && row(beside, undefined, 'beside the archive')}
          {others.map((place) => row(place, place.path, place.folder))}
        </div>
        <Button onClick={onChoose}>Choose…</Button>
      </div>
    </fieldset>
  );
}
