// Adds a throwaway revision by the steps in docs/format/README.md: a record, and its line in the registry.

import { describe, expect, test, vi } from 'vitest';
import * as shipped from '../build/index.js';
import { ByteReader } from '../src/container/bytes.js';
import { readHeader } from '../src/container/header.js';
import { readPart, SIGNATURE } from '../src/container/parts.js';
import * as small from '../src/decode.js';
import * as grown from '../src/index.js';
import { renderScene } from '../src/scene/index.js';

const THROWAWAY = 200;

vi.mock('../src/methods/registry.js', async (original) => {
  const { DEFAULT_REVISIONS, REVISIONS } = await original();
  const { PYRAMID_1, pyramidRevision } = await import('../src/methods/pyramid/revisions.js');
  const { PARAMETERS_OFFSET } = await import('../assembly/runtime/network/network.js');
  const untrained = () => PYRAMID_1.format.details.full().slice().fill(0, PARAMETERS_OFFSET);
  const record = pyramidRevision(200, '1.1', {
    ...PYRAMID_1.format,
    details: { ...PYRAMID_1.format.details, full: untrained },
  });
  return { DEFAULT_REVISIONS: [...DEFAULT_REVISIONS, record], REVISIONS: [...REVISIONS, record] };
});

const frames = [0, 1].map((time) => renderScene({ width: 64, height: 48, time }).disparity);

function revisionOf(stream) {
  const reader = new ByteReader(readPart(stream, SIGNATURE.length).body);
  if (grown.isKeyframe(stream)) reader.varint();
  return readHeader(reader).tag.revision;
}

describe.each([
  ['a still', (codec, options) => codec.encode(frames[0], options), (codec, stream) => [codec.decode(stream)]],
  [
    'a sequence',
    (codec, options) => codec.encodeSequence(frames, options),
    (codec, file) => [...codec.decodeSequence(file)],
  ],
])('with a new revision, %s', (_, encode, decode) => {
  test('is written in it, with its tables, and both entries read it', () => {
    const stream = encode(grown, { psnr: 45 });
    expect(revisionOf(stream)).toBe(THROWAWAY);
    expect(stream.length).toBeGreaterThan(encode(grown, { psnr: 45, compatibility: '1.0' }).length);
    const copies = decode(small, stream);
    expect(copies).toEqual(decode(grown, stream));
    for (const [i, { data }] of copies.entries()) {
      const meanSquare = frames[i].data.reduce((sum, value, at) => sum + (value - data[at]) ** 2, 0) / data.length;
      expect(10 * Math.log10(255 ** 2 / meanSquare)).toBeGreaterThanOrEqual(45);
    }
  });

  test('is refused by a build that lacks it', () => {
    expect(() => decode(shipped, encode(grown, { step: 8 }))).toThrow(/revision 200 of method pyramid.*Upgrade/);
  });

  test('for release 1.0 is what it was without it', () => {
    const options = { step: 8, compatibility: '1.0' };
    expect(revisionOf(encode(grown, options))).toBe(1);
    expect(encode(grown, options)).toEqual(encode(shipped, options));
  });
});
