// What the streams in failing/ were made from.

import { ByteWriter } from '../../src/container/bytes.js';
import { type PartKind, readPart, SIGNATURE, writeParts } from '../../src/container/parts.js';

export const part = (kind: PartKind, bytes: Iterable<number>, last = true) => ({
  kind,
  last,
  body: new ByteWriter().bytes(Uint8Array.from(bytes)),
});
const picture = (bytes: Iterable<number>) => writeParts([part('picture', bytes)]);
export const bodyOf = (still: Uint8Array) => readPart(still, SIGNATURE.length)?.body as Uint8Array;

/** Each name starts with the code of the error. `good` is a still of one part. */
export function failingCases(good: Uint8Array): Record<string, Uint8Array> {
  const body = bodyOf(good);
  return {
    'not-edgel.png-signature': Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10),
    'truncated.in-a-part': good.subarray(0, -5),
    'truncated.between-parts': writeParts([part('picture', body, false)]),
    'corrupt.checksum': good.map((byte, i) => (i === 20 ? byte ^ 1 : byte)),
    'corrupt.trailing-byte': Uint8Array.of(...good, 0),
    'corrupt.no-width': picture([0, 1, 0, 4, 0, 0]),
    'corrupt.section-length': picture([0, 1, 4, 4, 100, 0]),
    'corrupt.layer-first': writeParts([part('layer', body)]),
    'corrupt.range-reversed': picture([1, 1, 4, 4, 4, 9, 0, 1, 0, 0]),
    'too-large.header': picture([0, 1, 255, 255, 3, 255, 255, 3, 0, 0]),
    'unsupported.newer-version': good.with(3, 200),
    'unsupported.newer-method': picture(body.with(0, 31 << 3)),
    'unsupported.newer-revision': picture(body.with(1, 200)),
    'unsupported.newer-metadata': picture([4, 1, 4, 4, 128, 64, 0, 0]),
  };
}
