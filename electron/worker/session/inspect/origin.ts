import type { ArchiveLayout } from '../../../../shared/excerpt.js';
import type { Detail, DetailGroup } from '../../../../shared/ipc/inspect-calls.js';
import type { StoredHeader } from '../../../engine/model/index.js';
import { fateOf, stackFactsOf } from '../../../engine/read/index.js';

/** Says which archive or layer an entry came from, and what a later one did to it. */
export function describeOrigin(header: StoredHeader, layout: ArchiveLayout): DetailGroup[] {
  const { layer } = header;
  if (layer === undefined) return [];
  const { layers, image } = stackFactsOf(layout) ?? {};
  const place = layers && `${layer.number} of ${layers.length}`;
  const details: Detail[] = [
    image === undefined
      ? { label: 'Archive', value: layer.name, note: place && `Number ${place}` }
      : { label: 'Layer', value: place ?? '', note: `Digest ${layer.name}` },
  ];
  if (layer.command !== undefined) details.push({ label: 'Made by', value: layer.command });

  const fate = fateOf(layout, header.index);
  const later = fate && layers?.[fate.layer - 1];
  if (fate !== undefined && later !== undefined) {
    details.push({
      label: fate.kind === 'deleted' ? 'Deleted by' : 'Replaced by',
      value: image === undefined ? later.name : `Layer ${later.number}`,
      note: later.command,
    });
  }
  return [{ title: 'Origin', details }];
}
