import { checkBytes, checkChoice, checkFields, checkOptionalNumber } from '../checks.js';
import { readPicture } from '../container/picture.js';
import { corrupt } from '../errors.js';
import type { Revision } from '../methods/method.js';
import type { Engine } from '../runtime/engine.js';
import { mapOf } from '../samples.js';
import type { Bytes, DecodeOptions, DepthMap } from '../types.js';

export function checkDecodeOptions(options: DecodeOptions): void {
  checkFields(options, 'options', ['partial', 'maxPixels', 'timeout']);
  checkChoice(options.partial, 'options.partial', [true, false]);
  checkOptionalNumber(options.maxPixels, 'options.maxPixels', 'a positive integer');
  checkOptionalNumber(options.timeout, 'options.timeout', 'a positive number');
}

export function decodeStill(
  engine: Engine,
  methods: readonly Revision[],
  bytes: Bytes,
  options: DecodeOptions = {},
): DepthMap {
  checkDecodeOptions(options);
  const { header, method, payload } = readPicture(checkBytes(bytes), methods, options);
  if (method.takeOver) throw corrupt(`a still cannot use ${method.name}`);
  const data = engine.within(options.timeout, () => engine.scope(() => method.decode(engine, header, payload)));
  return mapOf(header, data);
}
