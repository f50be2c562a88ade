import { useEffect, useState } from 'react';
import { createQueue } from '../../../../shared/queue.js';
import type { Runs } from './syntax.js';

/** Grammars are regular expressions, which some texts keep busy for minutes. Those stay plain. */
const PATIENCE_MS = 5000;

let thread: Worker | undefined;
const inTurn = createQueue();

function colourOnThread(name: string, text: string): Promise<Runs | undefined> {
  const worker = (thread ??= new Worker(new URL('./syntax-thread.ts', import.meta.url), {
    type: 'module',
  }));
  return new Promise((resolve) => {
    const finish = (runs: Runs | undefined): void => {
      clearTimeout(timer);
      resolve(runs);
    };
    const giveUp = (): void => {
      worker.terminate();
      thread = undefined;
      finish(undefined);
    };
    const timer = setTimeout(giveUp, PATIENCE_MS);
    worker.onerror = giveUp;
    worker.onmessage = ({ data }: MessageEvent<Runs | undefined>) => finish(data);
    worker.postMessage({ name, text });
  });
}

/** Returns the syntax colours of a text, once they are ready. The text never waits for them. */
export function useColours(name: string, text: string): Runs | undefined {
  const [coloured, setColoured] = useState<{ text: string; runs: Runs | undefined }>();
  useEffect(() => {
    let isWanted = true;
    void inTurn(async () => {
      if (isWanted) setColoured({ text, runs: await colourOnThread(name, text) });
    });
    return () => {
      isWanted = false;
    };
  }, [name, text]);
  return coloured?.text === text ? coloured.runs : undefined;
}
