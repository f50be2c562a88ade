import { useEffect, useState } from 'react';

const TYPING_PAUSE_MS = 200;

/**
 * Returns a value as it was when it last stood still, for work that should not follow every key.
 */
export function useSettled<Value>(value: Value): Value {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => {
      setSettled(value);
    }, TYPING_PAUSE_MS);
    return () => {
      clearTimeout(timer);
    };
  }, [value]);
  return settled;
}
