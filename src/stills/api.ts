import { REVISIONS } from '../methods/registry.js';
import type { Engine } from '../runtime/engine.js';
import type { Bytes, DecodeOptions, DepthMap, EncodeOptions } from '../types.js';
import { extractContours } from './contours.js';
import { decodeStill } from './decode.js';
import { encodeStill } from './encode.js';

export interface StillCodec {
  /** Codes one depth map. With no options the stream is lossless. */
  encode(map: DepthMap, options?: EncodeOptions): Uint8Array<ArrayBuffer>;
  /** Returns the map that a stream holds, with the type, size and metadata that went in. */
  decode(bytes: Bytes, options?: DecodeOptions): DepthMap;
  /** The contours that a still stream codes, as a byte for each pixel: bit 0 on its right side, and bit 1 below it. */
  extractContours(bytes: Bytes, options?: DecodeOptions): Uint8Array<ArrayBuffer>;
}

export const stillCodec = (engine: () => Engine): StillCodec => ({
  encode: (map, options) => encodeStill(engine(), map, options),
  decode: (bytes, options) => decodeStill(engine(), REVISIONS, bytes, options),
  extractContours: (bytes, options) => extractContours(engine(), bytes, options),
});
