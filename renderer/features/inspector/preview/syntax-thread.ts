import { colourText } from './syntax.js';

addEventListener('message', ({ data }: MessageEvent<{ name: string; text: string }>) => {
  postMessage(colourText(data.name, data.text));
});
