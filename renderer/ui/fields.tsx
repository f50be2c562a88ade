import { useId, type ComponentProps, type ReactNode } from 'react';

interface ChoiceProps {
  readonly label: ReactNode;
  /** A hint is a quieter line beneath the label. */
  readonly hint?: ReactNode;
  readonly checked: boolean;
  readonly disabled?: boolean;
  readonly onChange: (checked: boolean) => void;
}

function Choice(props: ChoiceProps & { type: 'checkbox' | 'radio'; name?: string }): ReactNode {
  const { label, hint, onChange, ...input } = props;
  const id = useId();
  return (
    <div className="choice">
      <input
        id={id}
        aria-describedby={hint === undefined ? undefined : `${id}-hint`}
        onChange={(event) => onChange(event.target.checked)}
        {...input}
      />
      <label htmlFor={id}>{label}</label>
      {hint !== undefined && (
        <span id={`${id}-hint`} className="hint">
          {hint}
        </span>
      )}
    </div>
  );
}

export function Checkbox(props: ChoiceProps): ReactNode {
  return <Choice type="checkbox" {...props} />;
}

export interface Option<Value extends string> {
  readonly value: Value;
  readonly label: string;
  readonly hint?: string;
}

interface OneOfProps<Value extends string> {
  readonly label: string;
  readonly options: readonly Option<Value>[];
  readonly value: Value;
  readonly onChange: (value: Value) => void;
}

export function RadioGroup<Value extends string>(
  props: OneOfProps<Value> & Pick<TextFieldProps, 'hideLabel'>,
): ReactNode {
  const name = useId();
  return (
    <fieldset className="field">
      <legend className={props.hideLabel === true ? 'visually-hidden' : 'field-label'}>
        {props.label}
      </legend>
      {props.options.map(({ value, label, hint }) => (
        <Choice
          key={value}
          type="radio"
          name={name}
          label={label}
          hint={hint}
          checked={value === props.value}
          onChange={() => props.onChange(value)}
        />
      ))}
    </fieldset>
  );
}

export function Select<Value extends string>(props: OneOfProps<Value>): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label className="field-label" htmlFor={id}>
        {props.label}
      </label>
      <select
        id={id}
        className="input"
        value={props.value}
        onChange={(event) => props.onChange(event.target.value as Value)}
      >
        {props.options.map(({ value, label }) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </select>
    </div>
  );
}

interface TextFieldProps extends Omit<ComponentProps<'input'>, 'onChange'> {
  readonly label: string;
  /** Set this where the placeholder or the surroundings already say what the label would. */
  readonly hideLabel?: boolean;
  readonly onChange: (value: string) => void;
}

export function TextField({ label, hideLabel, onChange, ...rest }: TextFieldProps): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label className={hideLabel === true ? 'visually-hidden' : 'field-label'} htmlFor={id}>
        {label}
      </label>
      <input
        id={id}
        className="input"
        onChange={(event) => onChange(event.target.value)}
        {...rest}
      />
    </div>
  );
}
