import type { DragImage } from '../../../shared/ipc/copy-calls.js';

const HEIGHT = 28;
const PADDING = 8;
/** Electron crops a wider image, and writes the copy's path after a narrower one. */
const WIDTH = 138;
/** A name that is too long keeps this many of its last letters, which hold its extension. */
const TAIL = 6;

/** Draws what follows the pointer while the system has the drag. It looks like `.drag-label`. */
export function drawDragImage(label: string): DragImage {
  const style = getComputedStyle(document.body);
  const canvas = new OffscreenCanvas(WIDTH * devicePixelRatio, HEIGHT * devicePixelRatio);
  const pen = canvas.getContext('2d', { willReadFrequently: true });
  if (pen === null) throw new Error('The drag image cannot be drawn.');
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = `${style.fontSize} ${style.fontFamily}`;

  const isTooWide = (text: string): boolean => pen.measureText(text).width > WIDTH - 2 * PADDING;
  const letters = Array.from(label);
  const tail = letters.splice(-TAIL).join('');
  const head = letters.slice(0, WIDTH);
  let text = label;
  while (isTooWide(text) && head.pop() !== undefined) text = `${head.join('')}…${tail}`;

  pen.fillStyle = style.getPropertyValue('--accent-fill');
  pen.fillRect(0, 0, WIDTH, HEIGHT);
  pen.fillStyle = style.getPropertyValue('--on-accent');
  pen.textAlign = 'center';
  pen.textBaseline = 'middle';
  pen.fillText(text, WIDTH / 2, HEIGHT / 2 + 1);

  const image = pen.getImageData(0, 0, canvas.width, canvas.height);
  const pixels = new Uint8Array(image.data.buffer);
  // A canvas has red before blue, and the system's bitmaps have blue before red.
  for (let at = 0; at < pixels.length; at += 4) pixels.subarray(at, at + 3).reverse();
  return { width: image.width, height: image.height, scaleFactor: devicePixelRatio, pixels };
}
