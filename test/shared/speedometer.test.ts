import { expect, test } from 'vitest';
import { Speedometer } from '../../shared/speedometer.js';

const at = (done, total = 1000) => ({ done, total, bytes: 4 * done, entries: 0 });

test('a slow start is forgotten', () => {
  const meter = new Speedometer();
  expect(meter.add(at(0), 3)).toBeUndefined();
  expect(meter.add(at(1), 4)).toEqual({ bytesPerSecond: 4, secondsLeft: 999 });
  for (let second = 5; second < 12; second++) meter.add(at(100 * (second - 4)), second);
  expect(meter.add(at(800), 12)).toEqual({ bytesPerSecond: 400, secondsLeft: 2 });
});

test('no time is promised for a job that stands still, or has begun another pass', () => {
  const meter = new Speedometer();
  meter.add(at(500), 0);
  expect(meter.add(at(500), 1)).toEqual({ bytesPerSecond: 0, secondsLeft: undefined });
  expect(meter.add(at(10), 2)).toBeUndefined();
});
