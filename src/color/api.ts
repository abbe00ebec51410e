import type { Engine } from '../runtime/engine.js';
import type { Bytes, DecodeOptions, EncodeOptions } from '../types.js';
import type { ColorAndDepth } from '../views/types.js';
import { decodeView } from './decode.js';
import { encodeView } from './encode.js';

/** Give one target. `bytes` is for the whole stream; `psnr` and `step` are for the depth. */
export interface ColorEncodeOptions
  extends Pick<EncodeOptions, 'psnr' | 'bytes' | 'step' | 'peak' | 'effort' | 'contourModel' | 'compatibility'> {
  /** Only `wavelet` carries colour. */
  method?: 'wavelet';
  /** The colour's share of the stream's bytes, above 0 and below 1. The default is 0.8. */
  colorShare?: number;
}

export interface ColorCodec {
  /** Codes a depth map and its photo in one stream, where they share the contours. Alpha is not kept. */
  encodeWithColor(view: ColorAndDepth, options: ColorEncodeOptions): Uint8Array<ArrayBuffer>;
  /** Returns both. Throws `invalid-argument` for a stream without colour, which `inspect` tells by its parts. */
  decodeWithColor(bytes: Bytes, options?: DecodeOptions): ColorAndDepth;
}

export const colorCodec = (engine: () => Engine): ColorCodec => ({
  encodeWithColor: (view, options) => encodeView(engine(), view, options),
  decodeWithColor: (bytes, options) => decodeView(engine(), bytes, options),
});
