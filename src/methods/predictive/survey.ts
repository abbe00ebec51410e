// Cheap looks at a map, to tell whether a lossy base is worth trying.

import { bytesOf, type Header, holeValue, isFloat } from '../../samples.js';
import type { Samples } from '../../types.js';

const PROBES = 4096;
/** A fourth difference counts up to this many bounds, so that contours weigh little. */
const MAX_ROUGHNESS = 4;

export interface Survey {
  /** The mean fourth difference along rows, in bounds. Smooth surfaces have none, whatever their slope. */
  roughness: number;
  /** The share of the pixels at the border of a hole. A sensor's holes are ragged. */
  raggedness: number;
}

export function surveyOf(header: Header, data: Samples, slack: number): Survey {
  const hole = holeValue(header);
  const isMeasured = (i: number) => Number.isFinite(data[i]) && data[i] !== hole;
  // An odd stride keeps the probes out of step with most widths.
  const stride = Math.floor(data.length / PROBES) | 1;
  let [probes, borders, smooth, roughness] = [0, 0, 0, 0];
  for (let i = 2; i < data.length - 2; i += stride, probes++) {
    if (isMeasured(i) !== isMeasured(i + 1)) borders++;
    if (!(isMeasured(i - 2) && isMeasured(i - 1) && isMeasured(i) && isMeasured(i + 1) && isMeasured(i + 2))) continue;
    const difference = data[i - 2] + data[i + 2] - 4 * (data[i - 1] + data[i + 1]) + 6 * data[i];
    roughness += Math.abs(difference) < MAX_ROUGHNESS * slack ? Math.abs(difference) / slack : MAX_ROUGHNESS;
    smooth++;
  }
  return { roughness: smooth > 0 ? roughness / smooth : MAX_ROUGHNESS, raggedness: borders / Math.max(probes, 1) };
}

/** Lossy methods give every NaN the usual bits, where a bound keeps holes as they are. */
export function hasUnusualNaN({ type }: Header, data: Samples): boolean {
  if (!isFloat(type)) return false;
  const words = new Int32Array(data.buffer, data.byteOffset, bytesOf(data).length / 4);
  for (let i = 0; i < data.length; i++) {
    if (!Number.isNaN(data[i])) continue;
    if (type === 'f32' ? words[i] !== 0x7fc00000 : words[2 * i] !== 0 || words[2 * i + 1] !== 0x7ff80000) return true;
  }
  return false;
}
