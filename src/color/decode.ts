import { checkBytes } from '../checks.js';
import { readPicture } from '../container/picture.js';
import { invalidArgument } from '../errors.js';
import { REVISIONS } from '../methods/registry.js';
import type { Engine } from '../runtime/engine.js';
import { mapOf } from '../samples.js';
import { checkDecodeOptions } from '../stills/decode.js';
import type { Bytes, DecodeOptions } from '../types.js';
import type { ColorAndDepth } from '../views/types.js';
import { decodeColorPart } from './part.js';

export function decodeView(engine: Engine, bytes: Bytes, options: DecodeOptions = {}): ColorAndDepth {
  checkDecodeOptions(options);
  const { header, method, payload, parts } = readPicture(checkBytes(bytes), REVISIONS, options);
  // A prefix that stops before the last part cannot tell whether colour follows, and gives a grey photo.
  if (method.name !== 'wavelet' || (!payload.color && parts.some(({ last }) => last))) {
    throw invalidArgument('This stream has no colour: read it with decode');
  }
  return engine.within(options.timeout, () => {
    const data = engine.scope(() => method.decode(engine, header, payload));
    return { depth: mapOf(header, data), color: decodeColorPart(engine, header, payload) };
  });
}
