import { checkBytes, checkChoice, checkFields, checkOptionalNumber } from '../checks.js';
import { readPicture } from '../container/picture.js';
import { corrupt } from '../errors.js';
import type { Revision } from '../methods/method.js';
import type { Engine } from '../runtime/engine.js';
import { mapOf } from '../samples.js';
import type { Bytes, DecodeOptions, DepthMap } from '../types.js';

export function checkDecodeOptions(options: DecodeOptions): void {
  checkFields(options, 'options', ['partial', 'maxPixels']);
  checkChoice(options.partial, 'options.partial', [true, false]);
  checkOptionalNumber(options.maxPixels, 'options.maxPixels', 'a positive integer');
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
  return mapOf(
    header,
    engine.scope(() => method.decode(engine, header, payload)),
  );
}
