import { onTestFinished } from 'vitest';
import { scratch } from '../../support/scratch.js';
import { commandFront } from './command.js';
import { library } from './library.js';
import { windowFront } from './window.js';

/** Every front, until the end of the running test. */
export function allFronts({ reusesJobThread = false } = {}) {
  const fronts = {
    command: commandFront(),
    library,
    window: windowFront(scratch(), { reusesJobThread }),
  };
  for (const front of Object.values(fronts)) onTestFinished(() => front.close());
  return fronts;
}
