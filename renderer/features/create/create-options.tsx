import type { ComponentProps, ReactNode } from 'react';
import { keepsEverything } from '../../../shared/output-name.js';
import { Checkbox, TextField } from '../../ui/fields.js';
import { LevelField, SplitField } from '../../ui/format-fields.js';
import { changeDraft, formatOf, hasUsableRoot, isWrapped, rootName, type Draft } from './draft.js';

type Switch =
  'excludeLitter' | 'gitignore' | 'preserve' | 'xattrs' | 'sparse' | 'followLinks' | 'reproducible';
type Binding = Omit<ComponentProps<typeof Checkbox>, 'label'>;

export function CreateOptions({ draft }: { draft: Draft }): ReactNode {
  const bind = (key: Switch): Binding => ({
    checked: draft[key],
    onChange: (checked: boolean): void => {
      changeDraft({ [key]: checked });
    },
  });
  const isTar = keepsEverything(formatOf(draft));
  const tarOnly = isTar ? '' : ' (not in a zip)';
  const bindTarOnly = (key: Switch): Binding => ({
    ...bind(key),
    checked: isTar && draft[key],
    disabled: !isTar,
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
      <fieldset className="field">
        <legend className="field-label">Packing</legend>
        <Checkbox label="Preserve owners and permissions" {...bind('preserve')} />
        <Checkbox label={`Keep attributes and ACLs${tarOnly}`} {...bindTarOnly('xattrs')} />
        <Checkbox label={`Keep holes in files${tarOnly}`} {...bindTarOnly('sparse')} />
        <Checkbox label="Follow links, and pack their targets" {...bind('followLinks')} />
        <Checkbox label="Reproducible: same files, same bytes" {...bind('reproducible')} />
      </fieldset>
      <div className="create-level">
        <LevelField
          format={formatOf(draft)}
          value={draft.level}
          onChange={(level) => changeDraft({ level })}
        />
        <SplitField value={draft.split} onChange={(split) => changeDraft({ split })} />
      </div>
    </div>
  );
}
