import { checkBytes } from './checks.js';
import { REVISIONS } from './methods/registry.js';
import { inspectSequence } from './sequence/inspect.js';
import { isKeyframe } from './sequence/packets.js';
import { inspectStill } from './stills/inspect.js';
import type { Bytes, StreamInfo } from './types.js';

/** Says what a stream holds and where its bytes went. It checks the checksums, but decodes nothing. */
export function inspect(bytes: Bytes): StreamInfo {
  const stream = checkBytes(bytes);
  return isKeyframe(stream) ? inspectSequence(REVISIONS, stream) : inspectStill(REVISIONS, stream);
}
