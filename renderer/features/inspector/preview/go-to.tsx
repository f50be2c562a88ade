import { useState, type ReactNode } from 'react';

interface GoToProps {
  readonly label: string;
  /** Returns the number that a text stands for, or NaN. */
  readonly parse: (text: string) => number;
  readonly onGo: (place: number) => void;
}

export function GoTo({ label, parse, onGo }: GoToProps): ReactNode {
  const [isInvalid, setInvalid] = useState(false);
  return (
    <input
      className="input go-to"
      aria-label={label}
      aria-invalid={isInvalid}
      placeholder={label}
      onChange={() => setInvalid(false)}
      onKeyDown={({ key, currentTarget }) => {
        if (key !== 'Enter') return;
        const place = parse(currentTarget.value.replace(/[\s,]/g, ''));
        if (Number.isSafeInteger(place)) onGo(place);
        else setInvalid(true);
      }}
    />
  );
}
