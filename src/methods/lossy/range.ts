// The range of a frame's measurements, which fixes how samples map to levels.

import { MAX_LEVEL } from '../../../assembly/runtime/grid.js';
import type { ByteReader, ByteWriter } from '../../container/bytes.js';
import { corrupt } from '../../errors.js';
import { bytesOf, isFloat, SAMPLE_ARRAYS, sampleBytes } from '../../samples.js';
import type { SampleType } from '../../types.js';

export interface Range {
  least: number;
  greatest: number;
  /** Floats only: one value beyond the range, which is kept exactly. */
  far?: number;
}

/** 8-bit streams do not spend bytes on a range. */
export const BYTE_RANGE: Range = { least: 0, greatest: 255 };

const MAX_INTEGER_SCALE = MAX_LEVEL / 256;
const MAX_FLOAT_SCALE = 1e300;

/** The largest power of two that keeps the range under MAX_LEVEL. */
export function scaleOf(type: SampleType, { least, greatest }: Range): number {
  if (isFloat(type) && least === greatest) return 1;
  const fits = (scale: number) => greatest * scale - least * scale < MAX_LEVEL;
  const limit = isFloat(type) ? MAX_FLOAT_SCALE : MAX_INTEGER_SCALE;
  let scale = 1;
  while (!fits(scale)) scale /= 2;
  while (2 * scale <= limit && fits(2 * scale)) scale *= 2;
  return scale;
}

/** A range whose ends are swapped is followed by its far value. */
export function writeRange(writer: ByteWriter, type: SampleType, { least, greatest, far }: Range): void {
  if (type !== 'u8')
    writer.bytes(bytesOf(new SAMPLE_ARRAYS[type](far === undefined ? [least, greatest] : [greatest, least, far])));
}

export function readRange(reader: ByteReader, type: SampleType): Range {
  if (type === 'u8') return BYTE_RANGE;
  const readValue = (): number => {
    const one = new SAMPLE_ARRAYS[type](1);
    bytesOf(one).set(reader.bytes(sampleBytes(type)));
    if (!Number.isFinite(one[0])) throw corrupt('its range of values is not finite');
    return one[0];
  };
  const [first, second] = [readValue(), readValue()];
  if (first <= second) return { least: first, greatest: second };
  if (!isFloat(type)) throw corrupt('its range of values is reversed');
  return { least: second, greatest: first, far: readValue() };
}

/** The values next to `invalid`, below and above, that a measurement takes instead of turning into a hole. */
export function neighborsOf(invalid: number, type: SampleType, range: Range, scale: number): [number, number] {
  const beside = (sign: number): number => {
    const rounded = (value: number) => (type === 'f32' ? Math.fround(value) : value);
    let distance = isFloat(type) ? 1 / scale : 1;
    while (rounded(invalid + sign * distance) === invalid) distance *= 2;
    return Math.min(Math.max(rounded(invalid + sign * distance), range.least), range.greatest);
  };
  const [below, above] = [beside(-1), beside(1)];
  return [below === invalid ? above : below, above === invalid ? below : above];
}
