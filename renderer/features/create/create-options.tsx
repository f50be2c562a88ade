import type { ComponentProps, ReactNode } from 'react';
import { Checkbox, TextField } from '../../ui/fields.js';
import { LevelField } from '../../ui/format-fields.js';
import { changeDraft, formatOf, hasUsableRoot, isWrapped, rootName, type Draft } from './draft.js';

type Switch = 'excludeLitter' | 'gitignore' | 'preserve' | 'reproducible';

export function CreateOptions({ draft }: { draft: Draft }): ReactNode {
  const bind = (key: Switch): Pick<ComponentProps<typeof Checkbox>, 'checked' | 'onChange'> => ({
    checked: draft[key],
    onChange: (checked: boolean): void => {
      changeDraft({ [key]: checked });
    },
  });
  return (
    <div className="create-options">
      <div className="field">
        <Checkbox
          label="Put everything in one folder"
          checked={isWrapped(draft)}
          onChange={(wrap) => changeDraft({ wrap })}
        />
        <TextField
          label="Folder name"
          hideLabel
          disabled={!isWrapped(draft)}
          aria-invalid={!hasUsableRoot(draft)}
          value={rootName(draft)}
          onChange={(root) => changeDraft({ root })}
        />
        {!hasUsableRoot(draft) && (
          <span className="hint tone-error" role="alert">
            Give the folder a name, without slashes.
          </span>
        )}
      </div>
      <fieldset className="field">
        <legend className="field-label">Leave out</legend>
        <Checkbox label="System litter, such as .DS_Store" {...bind('excludeLitter')} />
        <Checkbox label="What .gitignore files list" {...bind('gitignore')} />
        <TextField
          label="Patterns to leave out"
          hideLabel
          placeholder="Patterns, such as *.log, node_modules"
          value={draft.patterns}
          onChange={(patterns) => changeDraft({ patterns })}
        />
      </fieldset>
      <div className="field">
        <Checkbox
          label="Preserve owners and permissions"
          hint="For backups. Otherwise it is made portable."
          {...bind('preserve')}
        />
        <Checkbox
          label="Reproducible"
          hint="The same files always give the same bytes."
          {...bind('reproducible')}
        />
      </div>
      <div className="create-level">
        <LevelField
          format={formatOf(draft)}
          value={draft.level}
          onChange={(level) => changeDraft({ level })}
        />
      </div>
    </div>
  );
}
