// One case of the stream fuzzer: damage a golden stream, mend its checksums, and check what the decoders make of it.

import assert from 'node:assert/strict';
import { ByteWriter } from '../../../src/container/bytes.js';
import { PART_KINDS, type Part, readPart, SIGNATURE, writeParts } from '../../../src/container/parts.js';
import { type Codec, createCodec, type DepthMap, EdgelError, inspect } from '../../../src/index.js';
import { seededRandom } from '../../../src/scene/random.js';
import { hasSignature, isKeyframe, NO_PREFIX } from '../../../src/sequence/packets.js';
import { contentsOf, digestOf } from '../../../test/golden/digest.js';
import { goldens } from '../../../test/golden/topics.js';
import { mutate } from '../mutate.js';

const MAX_PIXELS = 1 << 16;
/** One case in this many is also decoded on another back end, whose memory has other leftovers. */
const COMPARE_INTERVAL = 7;
const RECOVERY_INTERVAL = 11;

type SignedPart = Part & { isSigned: boolean };

function partsOf(stream: Uint8Array): SignedPart[] {
  const parts: SignedPart[] = [];
  for (let at = 0; at < stream.length; at = parts[parts.length - 1].end) {
    const isSigned = hasSignature(stream, at);
    parts.push({ ...(readPart(stream, at + (isSigned ? SIGNATURE.length : 0)) as Part), isSigned });
  }
  return parts;
}

/** Those of the goldens that the pixel limit lets in. */
export const SEEDS = goldens()
  .map(({ name, stream, digest }) => ({ name, digest, stream: new Uint8Array(stream) }))
  .filter(({ stream }) => inspect(stream).width * inspect(stream).height <= MAX_PIXELS)
  .map((seed) => ({ ...seed, parts: partsOf(seed.stream) }));

function damage(original: readonly SignedPart[], random: () => number): Uint8Array {
  const below = (limit: number) => Math.floor(random() * limit);
  const parts = [...original];
  const at = below(parts.length);
  const choice = random();
  if (choice < 0.9) parts[at] = { ...parts[at], body: mutate(Buffer.from(parts[at].body), random) };
  else if (choice < 0.93)
    parts[at] = { ...parts[at], kind: PART_KINDS[below(PART_KINDS.length)], last: random() < 0.5 };
  else if (choice < 0.96) parts.splice(at, below(2), parts[below(parts.length)]);
  else parts.splice(at, 1, ...SEEDS[below(SEEDS.length)].parts.slice(at, at + 1));
  const framed = parts.map(({ kind, last, body, isSigned }) =>
    writeParts([{ kind, last, body: new ByteWriter().bytes(body) }], isSigned ? SIGNATURE : NO_PREFIX),
  );
  const stream = Buffer.concat(framed);
  return random() < 0.03 ? mutate(stream, random) : stream;
}

/** With `lenient`, it decodes past a cut or damage where the API allows that. */
function read(codec: Codec, stream: Uint8Array, lenient: boolean): object[] {
  if (!lenient) return contentsOf(codec, stream, MAX_PIXELS);
  if (isKeyframe(stream)) return [...codec.decodeSequence(stream, { maxPixels: MAX_PIXELS, onDamage: () => {} })];
  return [codec.decode(stream.subarray(0, -7), { maxPixels: MAX_PIXELS, partial: true })];
}

function outcomeOf(codec: Codec, stream: Uint8Array, lenient: boolean): object[] | string {
  try {
    return read(codec, stream, lenient);
  } catch (error) {
    if (error instanceof EdgelError) return error.code;
    throw error;
  }
}

const [simd, ...others] = (['simd', 'wasm', 'js'] as const).map((backend) => createCodec({ backend }));
const summaryOf = (outcome: object[] | string) => (typeof outcome === 'string' ? outcome : digestOf(outcome));

/** Returns `read` or the code of the refusal. It throws if a decoder broke a promise. */
export function runCase(number: number, checkCaps?: () => void): string {
  const random = seededRandom(Math.imul(number, 0x85ebca6b));
  const seed = SEEDS[number % SEEDS.length];
  const stream = damage(seed.parts, random);
  const lenient = random() < 0.1;
  const outcome = outcomeOf(simd, stream, lenient);
  checkCaps?.();
  for (const { width, height, data } of typeof outcome === 'string' ? [] : (outcome as DepthMap[])) {
    assert(width * height <= MAX_PIXELS, `a frame of ${width}×${height} got past the limit`);
    assert([1, 4].includes(data.length / (width * height)), 'a frame is not of its declared size');
  }
  if (Math.floor(random() * COMPARE_INTERVAL) === 0) {
    const other = others[random() < 0.8 ? 0 : 1];
    assert.equal(
      summaryOf(outcomeOf(other, stream, lenient)),
      summaryOf(outcome),
      `${other.backend} and simd disagree`,
    );
  }
  if (Math.floor(random() * RECOVERY_INTERVAL) === 0) {
    assert.equal(digestOf(contentsOf(simd, seed.stream)), seed.digest, 'the undamaged stream then decoded wrongly');
  }
  return typeof outcome === 'string' ? outcome : 'read';
}
