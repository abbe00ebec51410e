// The bytes of the base and of the layers.

import { ByteReader, ByteWriter } from '../../container/bytes.js';
import { corrupt } from '../../errors.js';
import { MAX_LAYERS } from './format.js';

/** A layer of contours with the levels beside them, or, with no contours, the residual. */
export interface Layer {
  contours: Uint8Array;
  levels: Uint8Array;
}

/** The step of the levels beside contours is a byte: a five-bit exponent, and three bits under a leading one. */
export const sideStepOf = (code: number): number => (8 + (code & 7)) * 2 ** (code >> 3);

export function sideStepCode(step: number): number {
  const whole = Math.min(Math.max(Math.floor(step), 8), 2 ** 30);
  const exponent = 28 - Math.clz32(whole);
  return 8 * exponent + (whole >> exponent) - 8;
}

export const writeLayer = ({ contours, levels }: Layer): Uint8Array =>
  new ByteWriter()
    .varint(contours.length + levels.length)
    .varint(contours.length)
    .bytes(contours)
    .bytes(levels)
    .finish();

/** Undefined for a layer that is cut off. */
function readLayer(bytes: Uint8Array): Layer | undefined {
  // Each of the two lengths ends in a byte under 128, and takes at most 7 bytes.
  if (bytes.length < 14 && bytes.filter((byte) => byte < 128).length < 2) return undefined;
  const reader = new ByteReader(bytes);
  const [length, contourLength] = [reader.varint(), reader.varint()];
  if (reader.remaining < length) return undefined;
  if (reader.remaining > length) throw corrupt('a layer is longer than its contents');
  return { contours: reader.bytes(contourLength), levels: reader.rest() };
}

/** The whole layers. Only the last can be cut off, or be the residual. */
export function readLayers(bodies: readonly Uint8Array[]): Layer[] {
  if (bodies.length > MAX_LAYERS) throw corrupt(`it has ${bodies.length} layers, and the most is ${MAX_LAYERS}`);
  const layers = bodies.map(readLayer);
  if (!layers.slice(0, -1).every((layer) => layer?.contours.length)) throw corrupt('a layer lacks its contours');
  return layers.filter((layer) => layer !== undefined);
}
