// The figures that the page shows for a coded map.

import { difference, psnr } from '../../measure/difference.js';
import type { DepthMap } from '../../types.js';
import type { Quality } from '../protocol.js';

export function qualityOf(original: DepthMap, copy: DepthMap, peak?: number): Quality {
  const found = difference(original, copy);
  return { largestError: found.maxError, psnr: psnr(found, peak), plottedPsnr: psnr(found) };
}

export async function timed<T>(work: () => T | Promise<T>): Promise<[result: T, ms: number]> {
  const start = performance.now();
  return [await work(), performance.now() - start];
}
