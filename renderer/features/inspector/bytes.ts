import { useLayoutEffect, useState, type RefObject } from 'react';

export function hex(value: number, digits: number): string {
  return value.toString(16).padStart(digits, '0');
}

/** Returns a byte as it stands in the text column of a dump. */
export function glyph(byte: number): string {
  return byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '·';
}

/** Returns 16 bytes to a row where the element is at least `widthFor16` wide, and else 8. */
export function useBytesPerRow(ref: RefObject<HTMLElement | null>, widthFor16: number): number {
  const [isWide, setWide] = useState(true);
  useLayoutEffect(() => {
    const element = ref.current;
    if (element === null) return;
    const measure = (): void => setWide(element.offsetWidth >= widthFor16);
    measure();
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    return () => observer.disconnect();
  }, [ref, widthFor16]);
  return isWide ? 16 : 8;
}
