import { useRef, type ReactNode } from 'react';
import { stripArchiveExtensions } from '../../../shared/compression.js';
import type { RecentFile } from '../../../shared/ipc/window-calls.js';
import { visibleText } from '../../../shared/visible-text.js';
import { perform } from '../../state/announcements.js';
import { chooseLocation, useLocations } from '../../state/locations.js';
import { Button } from '../../ui/button.js';
import { Select, TextField } from '../../ui/fields.js';
import { FormatField } from '../../ui/format-fields.js';
import { archiveName, changeDraft, formatOf, hasUsableName, type Draft } from './draft.js';

/** This stands for the folder that holds the first item, which the page may not name. */
const BESIDE = '';

/** Asks what the new archive is called, and where it goes. */
export function OutputFields({ draft }: { draft: Draft }): ReactNode {
  const nameField = useRef<HTMLInputElement>(null);
  const { beside, others } = useLocations(draft.items[0]?.path, draft.chosenFolder);
  const usual = { value: BESIDE, label: beside ? labelOf(beside) : 'Beside the files' };
  const choose = async (): Promise<void> => {
    const folder = await chooseLocation('Choose a Location');
    if (folder === undefined) return;
    changeDraft({ folder, chosenFolder: folder });
    nameField.current?.focus();
  };
  return (
    <div className="field">
      <div className="create-output">
        <TextField
          ref={nameField}
          label="Name"
          autoFocus
          aria-invalid={!hasUsableName(draft)}
          value={archiveName(draft)}
          onFocus={(event) => event.target.select()}
          onChange={(name) => changeDraft({ name })}
        />
        <FormatField
          value={formatOf(draft)}
          onChange={(format) =>
            changeDraft({ format, name: draft.name && stripArchiveExtensions(draft.name.trim()) })
          }
        />
        <Select
          label="Location"
          options={[
            ...(draft.items[0]?.lastingFolder === undefined ? [usual] : []),
            ...others.map((place) => ({ value: place.path, label: labelOf(place) })),
          ]}
          value={draft.folder ?? BESIDE}
          onChange={(folder) => changeDraft({ folder: folder === BESIDE ? undefined : folder })}
        />
        <Button onClick={() => perform(choose())}>Choose…</Button>
      </div>
      {!hasUsableName(draft) && (
        <span className="hint tone-error" role="alert">
          Give the archive a name, without slashes.
        </span>
      )}
    </div>
  );
}

function labelOf({ name, folder }: RecentFile): string {
  return visibleText(folder === '' ? name : `${name} · ${folder}`);
}
