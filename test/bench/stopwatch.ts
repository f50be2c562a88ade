import type { Page } from '@playwright/test';

/** Something that the page comes to show. */
export interface Sight {
  selector: string;
  /** A regular expression for the text of one such element. */
  text?: string;
  /** A selector that nothing may match by then. */
  without?: string;
}

const PATIENCE_MS = 300_000;

/**
 * Seconds from the `event` that `act` causes until the page has painted each sight. The page keeps
 * the time, because Playwright's own delays are as long as some of what is measured.
 */
export async function secondsUntil(
  page: Page,
  event: string,
  act: () => Promise<unknown>,
  ...sights: Sight[]
): Promise<number[]> {
  const watch = await page.evaluateHandle(
    ({ event, sights, patience }) => {
      const isShown = ({ selector, text = '', without }: Sight) =>
        (without === undefined || document.querySelector(without) === null) &&
        [...document.querySelectorAll(selector)].some((it) => RegExp(text).test(it.textContent));
      const painted = (sight: Sight) =>
        new Promise<number>((resolve, reject) => {
          const observer = new MutationObserver(() => {
            if (!isShown(sight)) return;
            observer.disconnect();
            requestAnimationFrame(() => setTimeout(() => resolve(performance.now())));
          });
          observer.observe(document.body, { subtree: true, childList: true, characterData: true });
          setTimeout(() => reject(new Error(`Never shown: ${JSON.stringify(sight)}`)), patience);
        });
      if (sights.some(isShown)) throw new Error(`Shown too early: ${JSON.stringify(sights)}`);
      const began = new Promise<number>((resolve) => {
        addEventListener(event, ({ timeStamp }) => resolve(timeStamp), { capture: true });
      });
      return { times: Promise.all([began, ...sights.map(painted)]) };
    },
    { event, sights, patience: PATIENCE_MS },
  );
  await act();
  const [start, ...ends] = await watch.evaluate(({ times }) => times);
  return ends.map((end) => (end - start) / 1000);
}

export function literally(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

export function milliseconds(seconds: number): string {
  return `${Math.round(seconds * 1000).toLocaleString('en')} ms`;
}
