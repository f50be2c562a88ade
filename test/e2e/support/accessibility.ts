import { expect, type Page } from '@playwright/test';
import axe from 'axe-core';

/** Fails on anything that axe finds in what the window now shows, in light or in dark. */
export async function expectAccessible(page: Page): Promise<void> {
  // Code that is evaluated through DevTools is not subject to the content security policy.
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme });
    const violations = await page.evaluate(async () => {
      // Colours in mid-transition would be judged for their contrast.
      for (const animation of document.getAnimations()) {
        if (animation.effect?.getComputedTiming().endTime !== Infinity) animation.finish();
      }
      const { violations } = await window.axe.run({ preload: false, resultTypes: ['violations'] });
      return violations.flatMap(({ id, nodes }) =>
        nodes.map(({ html, failureSummary }) => `${id}: ${html}\n${failureSummary}`),
      );
    });
    expect(violations, `accessibility in ${colorScheme}`).toEqual([]);
  }
}
