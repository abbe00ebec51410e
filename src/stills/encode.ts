import { checkMap } from '../checks.js';
import { writePicture } from '../container/picture.js';
import { planEncoding } from '../methods/options.js';
import type { Engine } from '../runtime/engine.js';
import { headerOf } from '../samples.js';
import type { DepthMap, EncodeOptions } from '../types.js';

/** The lossless stream is ruled out by a band of rows that alone is this many times the length to beat. */
const BAND_MARGIN = 1.25;
const FIRST_BAND_SHARE = 0.1;
/** Best effort's lossless stream is slow to make. It is more than this share of normal effort's. */
const LEAST_BEST_SHARE = 0.25;

function encodeAsPlanned(engine: Engine, map: DepthMap, options: EncodeOptions): Uint8Array<ArrayBuffer> {
  const { method, settings } = planEncoding(options);
  const header = headerOf(map, settings.bound);
  const payload = engine.scope(() => method.encode(engine, header, map.data, settings));
  return writePicture({ header, method, payload });
}

function middleBand(map: DepthMap, share: number): DepthMap {
  const height = Math.ceil(map.height * share);
  const start = ((map.height - height) >> 1) * map.width;
  return { ...map, height, data: map.data.subarray(start, start + height * map.width) };
}

/** The lossless stream, unless a part of the work shows that it is longer than `length`. */
function tryLossless(engine: Engine, map: DepthMap, { effort, compatibility }: EncodeOptions, length: number) {
  const quick = { effort: effort === 'best' ? undefined : effort, compatibility };
  const longest = effort === 'best' ? length / LEAST_BEST_SHARE : length;
  const enough = BAND_MARGIN * longest + 64;
  for (let share = FIRST_BAND_SHARE; share < 0.5; ) {
    const { length } = encodeAsPlanned(engine, middleBand(map, share), quick);
    if (length > enough) return undefined;
    share *= (BAND_MARGIN * enough) / length;
  }
  if (effort === 'best' && encodeAsPlanned(engine, map, quick).length > longest + 64) return undefined;
  return encodeAsPlanned(engine, map, { effort, compatibility });
}

/** On a sensor's few distinct values a lossy stream can be the larger. Unless a method is named, the smaller wins. */
export function encodeStill(engine: Engine, map: DepthMap, options: EncodeOptions = {}): Uint8Array<ArrayBuffer> {
  checkMap(map);
  const stream = encodeAsPlanned(engine, map, options);
  const isLossy = (options.psnr ?? options.bytes ?? options.step) !== undefined;
  const lossless = isLossy && options.method === undefined && tryLossless(engine, map, options, stream.length);
  return lossless && lossless.length <= (options.bytes ?? stream.length) ? lossless : stream;
}
