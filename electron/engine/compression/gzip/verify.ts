import type { DecodeEvents, DecodeSettings } from '../codec.js';
import { faultError } from '../faults.js';
import { Trailer } from './member.js';
import { decodeBoundary } from './resume.js';

/** Compares each member with its trailer. On Node the CRC costs a third as much as inflating. */
export async function* verify(events: DecodeEvents, settings: DecodeSettings): DecodeEvents {
  const trailer = new Trailer();
  if (settings.resume !== undefined) trailer.bytes.set(decodeBoundary(settings.resume).trailer);
  let start = 0;
  for await (const event of events) {
    if (Buffer.isBuffer(event)) {
      trailer.add(event);
    } else if (event.type === 'seek-point' && event.state.length > 0) {
      decodeBoundary(event.state).trailer.set(trailer.bytes);
    } else if (event.type === 'seek-point') {
      start = event.input;
      trailer.bytes.fill(0);
    } else if (event.type === 'trailer') {
      if (trailer.bytes.equals(event.stored)) continue;
      if (!settings.salvage) throw faultError('gzip', 'checksum', event.input);
      yield { type: 'lost', start, end: event.input + Trailer.BYTES };
      continue;
    }
    yield event;
  }
}
