// RVL, with no header: the caller keeps the size.

import library from '#kernels/rvl';
import { checkBytes, checkMap, checkNumber, mustBe } from '../../checks.js';
import { defaultEngine } from '../../runtime/engine.js';
import { checkSize, sampleTypeOf } from '../../samples.js';
import type { Bytes, DepthMap } from '../../types.js';
import { cutShort, damaged } from '../errors.js';
import { checkReadOptions } from '../options.js';

const FILE = 'RVL data';
const CUT_SHORT = 1;

/** Codes a map's 16-bit samples as RVL, without loss. The size and the metadata are not stored. */
export function encodeRvl(map: DepthMap): Uint8Array<ArrayBuffer> {
  checkMap(map);
  const { data } = map;
  mustBe(sampleTypeOf(data) === 'u16', 'map.data', 'a Uint16Array', data);
  const engine = defaultEngine();
  const kernels = engine.load(library);
  return engine.scope(() => {
    const samples = engine.put(data);
    const output = engine.reserve(kernels.maxRvlBytes(data.length));
    return engine.takeBytes(output, kernels.encodeRvl(samples, data.length, output)) as Uint8Array<ArrayBuffer>;
  });
}

/** Decodes RVL into a 16-bit map of the given size. Bytes after the last sample are ignored. */
export function decodeRvl(bytes: Bytes, options: { width: number; height: number; maxPixels?: number }): DepthMap {
  const input = checkBytes(bytes);
  checkReadOptions(options, ['width', 'height', 'maxPixels']);
  const { width, height } = options;
  checkNumber(width, 'options.width', 'a positive integer');
  checkNumber(height, 'options.height', 'a positive integer');
  checkSize(width, height, options.maxPixels);
  const engine = defaultEngine();
  return engine.scope(() => {
    const samples = engine.reserve(2 * width * height);
    const failure = engine.load(library).decodeRvl(engine.put(input), input.length, samples, width * height);
    if (failure) throw failure === CUT_SHORT ? cutShort(FILE) : damaged(FILE, `its runs do not fit ${width}×${height}`);
    return { width, height, data: engine.takeSamples('u16', samples, width * height) };
  });
}
