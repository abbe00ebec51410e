// The codecs that a web developer would install.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import decodeAvif, { init as initAvifDecoder } from '@jsquash/avif/decode.js';
import encodeAvif, { init as initAvifEncoder } from '@jsquash/avif/encode.js';
import decodeJxl, { init as initJxlDecoder } from '@jsquash/jxl/decode.js';
import encodeJxl, { init as initJxlEncoder } from '@jsquash/jxl/encode.js';
import { bytesOf } from '../../src/samples.js';
import type { DepthMap } from '../../src/types.js';
import { type ClipCodec, type Contender, inProcess } from '../support/contender.js';
import { attempt } from '../support/race.js';

const require = createRequire(import.meta.url);
const binary = (name: string) => ({ wasmBinary: readFileSync(require.resolve(name)) });

/** These packages take and give RGBA. The conversion is not timed. */
function onRgba(
  name: string,
  encode: (image: ImageData, quality: number) => Promise<ArrayBuffer>,
  decode: (stream: ArrayBuffer) => Promise<ImageData | null>,
): Contender {
  return {
    name,
    async trial({ width, height, data: grey }, quality) {
      const data = new Uint8ClampedArray(4 * grey.length).map((_, i) => (i % 4 === 3 ? 255 : grey[i >> 2]));
      const image: ImageData = { width, height, data, colorSpace: 'srgb' };
      const [stream, encoding] = await attempt(() => encode(image, quality));
      const [decoded, decoding] = await attempt(() => decode(stream));
      const copy = new Uint8Array(grey.length).map((_, i) => (decoded as ImageData).data[4 * i + 1]);
      return { bytes: stream.byteLength, copy, encode: encoding, decode: decoding };
    },
  };
}

const MONOCHROME = 0;
const TUNE_PSNR = 1;

export async function jsquashAvif(): Promise<Contender> {
  await initAvifEncoder(binary('@jsquash/avif/codec/enc/avif_enc.wasm'));
  await initAvifDecoder(binary('@jsquash/avif/codec/dec/avif_dec.wasm'));
  const encode = (image: ImageData, quality: number) =>
    encodeAvif(image, { quality, subsample: MONOCHROME, tune: TUNE_PSNR });
  return onRgba('@jsquash/avif', encode, decodeAvif);
}

export async function jsquashJxl(): Promise<Contender> {
  await initJxlEncoder(binary('@jsquash/jxl/codec/enc/jxl_enc.wasm'));
  await initJxlDecoder(binary('@jsquash/jxl/codec/dec/jxl_dec.wasm'));
  return onRgba('@jsquash/jxl', (image, quality) => encodeJxl(image, { quality }), decodeJxl);
}

/** JPEG-LS on 16-bit frames. The setting is the error bound. */
export async function charls(): Promise<ClipCodec> {
  const load = require('@cornerstonejs/codec-charls/wasmjs');
  const { JpegLSEncoder, JpegLSDecoder } = await load(binary('@cornerstonejs/codec-charls/wasm'));
  const encoder = new JpegLSEncoder();
  const decoder = new JpegLSDecoder();
  function encode({ width, height, data }: DepthMap, bound: number): Uint8Array {
    encoder.getDecodedBuffer({ width, height, bitsPerSample: 16, componentCount: 1 }).set(bytesOf(data));
    encoder.setNearLossless(bound);
    encoder.encode();
    return encoder.getEncodedBuffer().slice();
  }
  function decode(stream: Uint8Array): Uint16Array {
    decoder.getEncodedBuffer(stream.length).set(stream);
    decoder.decode();
    return new Uint16Array(decoder.getDecodedBuffer().slice().buffer);
  }
  return inProcess('JPEG-LS, in WebAssembly', encode, decode);
}
