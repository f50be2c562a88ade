// This file reads an archive with others laid over it: the parts of an export, or a backup and its
// incrementals.
import type { StoredSource } from '../../../../shared/archive-source.js';
import type { Format } from '../../formats/format.js';
import { sizeOf } from '../archive-source.js';
import { assertLayerCount, settingsOf, type Stack, type StackDetails } from './stack.js';
import { StackAccess } from './stack-access.js';
import { StackScan } from './stack-scan.js';

export const OVERLAYS: Format = {
  scan: async (source, options, context) =>
    new StackScan(stackOf(source), source, options, context),
  access: async (source, { details }, { inner }) =>
    new StackAccess(stackOf(source), details as StackDetails, inner),
};

function stackOf(source: StoredSource): Stack {
  const { overlays = [] } = source;
  assertLayerCount(1 + overlays.length);
  const bottom = { ...source, overlays: undefined, layer: undefined };
  const sources = [bottom, ...overlays.map((overlay) => ({ ...overlay, ...settingsOf(source) }))];
  return {
    kind: 'stack',
    layers: sources.map((archive, below) => ({
      number: below + 1,
      name: archive.name,
      storedBytes: sizeOf(archive) ?? 0,
    })),
    sourceOf: async ({ number }) => sources[number - 1] ?? bottom,
  };
}
