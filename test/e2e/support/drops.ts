import type { Locator, Page } from '@playwright/test';

/**
 * Holds real files over `target`, or over the middle of the window, as a drag from the file manager
 * does. The events enter through Chromium's input handling, so the page sees trusted ones.
 */
export async function dragFiles(page: Page, files: string[], target?: Locator) {
  const box = (await (target ?? page.locator('html')).boundingBox())!;
  const session = await page.context().newCDPSession(page);
  const dispatch = (type: 'dragEnter' | 'dragOver' | 'drop' | 'dragCancel', at = box) =>
    session.send('Input.dispatchDragEvent', {
      type,
      x: at.x + at.width / 2,
      y: at.y + at.height / 2,
      data: { items: [], files, dragOperationsMask: 1 },
    });
  await dispatch('dragEnter');
  await dispatch('dragOver');
  return {
    async drop() {
      // The page may have put an overlay under the pointer since the drag came in.
      await dispatch('dragOver');
      await dispatch('dragOver');
      await dispatch('drop');
    },
    /** Drags the files out of the window again. */
    async leave() {
      await dispatch('dragOver', { x: -10, y: -10, width: 0, height: 0 });
      await dispatch('dragCancel');
    },
  };
}

export async function dropFiles(page: Page, files: string[], target?: Locator): Promise<void> {
  await (await dragFiles(page, files, target)).drop();
}
