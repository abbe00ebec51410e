import { checkMap } from '../checks.js';
import { writePicture } from '../container/picture.js';
import { planEncoding } from '../methods/options.js';
import type { Engine } from '../runtime/engine.js';
import { headerOf } from '../samples.js';
import type { DepthMap, EncodeOptions } from '../types.js';

export function encodeStill(engine: Engine, map: DepthMap, options: EncodeOptions = {}): Uint8Array<ArrayBuffer> {
  checkMap(map);
  const { method, settings } = planEncoding(options);
  const header = headerOf(map, settings.bound);
  const payload = engine.scope(() => method.encode(engine, header, map.data, settings));
  return writePicture({ header, method, payload });
}
