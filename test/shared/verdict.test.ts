import { expect, test } from 'vitest';
import type { Severity } from '../../shared/finding.js';
import { CHECK_NAMES, type Evidence, verdictOf } from '../../shared/verdict.js';

const group = (check: string, severity: Severity, count: number) => ({
  check,
  severity,
  count,
  code: 'code',
  title: 'Title',
});

const labels = (evidence: Evidence) => CHECK_NAMES.map((check) => verdictOf(check, evidence).label);

test('an archive without findings passes all three', () => {
  expect(labels({ findings: [], coverage: 'complete' })).toEqual([
    'Safe to extract',
    'One top-level folder',
    'Portable',
  ]);
});

test.each(['running', 'partial'] as const)('nothing passes while coverage is %s', (coverage) => {
  const findings = [group('portability', 'note', 2)];
  for (const check of CHECK_NAMES) {
    expect(verdictOf(check, { findings, coverage }).tone).not.toBe('success');
  }
});

test('a fault is told before the scan ends, and errors outrank warnings', () => {
  const findings = [
    group('security', 'warning', 5),
    group('security', 'error', 1),
    group('security', 'error', 2),
    group('tarbomb', 'warning', 1),
    group('portability', 'warning', 16),
    group('portability', 'note', 9),
  ];
  expect(labels({ findings, coverage: 'running', expectedRoot: 'pkg' })).toEqual([
    'Unsafe: 3 problems',
    'Not all inside “pkg”',
    '16 portability warnings',
  ]);
});

test('notes are counted in the label that the command line prints, and not in the headline', () => {
  const findings = [group('portability', 'note', 2)];
  expect(verdictOf('portability', { findings, coverage: 'complete' })).toMatchObject({
    tone: 'success',
    label: 'Portable, with 2 notes',
    headline: 'Portable',
  });
});
