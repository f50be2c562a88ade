// How a test, in Vitest or in Playwright, says what it needs of the machine.
import { hasProgram } from '../../scripts/system-packages.mjs';

/** A program's name, or anything else that the machine may lack. */
export type Need = string | { what: string; isMet: boolean };

export const UNIX = { what: 'a Unix system', isMet: process.platform !== 'win32' };
export const LINUX = { what: 'Linux', isMet: process.platform === 'linux' };
export const ROOT = { what: 'root', isMet: process.getuid?.() === 0 };

async function runnerSkip(): Promise<(reason: string) => void> {
  if (process.env.VITEST === undefined) {
    const { test } = await import('@playwright/test');
    return (reason) => test.skip(true, reason);
  }
  const { TestRunner } = await import('vitest');
  return (reason) => {
    const running = TestRunner.getCurrentTest();
    if (running === undefined) throw new Error(`${reason} Call needs() in a test or beforeEach.`);
    running.context.skip(reason);
  };
}

const skip = await runnerSkip();

/**
 * Ends the running test as skipped, and says why, unless the machine has all of these. CI on Linux
 * is meant to have everything, so there the test fails instead.
 */
export function needs(...wanted: Need[]): void {
  const lacking = wanted
    .map((need) =>
      typeof need === 'string' ? { what: `the program ${need}`, isMet: hasProgram(need) } : need,
    )
    .filter(({ isMet }) => !isMet);
  if (lacking.length === 0) return;
  const reason = `This test needs ${lacking.map(({ what }) => what).join(' and ')}.`;
  if (process.env.CI === 'true' && LINUX.isMet) throw new Error(`${reason} CI may not skip it.`);
  // Neither runner's usual report shows why a test was skipped.
  console.warn(`Skipped. ${reason}`);
  skip(reason);
}
