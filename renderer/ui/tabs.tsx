import { Tabs as Radix } from 'radix-ui';
import { useState, type ReactNode } from 'react';

interface TabsProps<Name extends string> {
  readonly label: string;
  readonly names: readonly Name[];
  readonly current: Name;
  readonly onChange: (name: Name) => void;
  /** The children are the current tab's content. */
  readonly children: ReactNode;
}

export function Tabs<Name extends string>(props: TabsProps<Name>): ReactNode {
  const { label, names, current, onChange, children } = props;
  // Radix moves the focus by script, which Chromium rings even when a click was the cause.
  const [wasClicked, setWasClicked] = useState(false);
  return (
    <Radix.Root className="fill" value={current} onValueChange={(name) => onChange(name as Name)}>
      <div className="tab-strip">
        <Radix.List
          className="tab-list"
          aria-label={label}
          data-clicked={wasClicked}
          onPointerDown={() => setWasClicked(true)}
          onKeyUp={() => setWasClicked(false)}
        >
          {names.map((name) => (
            <Radix.Trigger key={name} value={name} className="tab">
              {name}
            </Radix.Trigger>
          ))}
        </Radix.List>
      </div>
      <Radix.Content value={current} className="fill">
        {children}
      </Radix.Content>
    </Radix.Root>
  );
}
