// The data that the public functions take and return.

/** Row-major samples, top row first. */
export type Samples = Uint8Array | Uint16Array | Float32Array | Float64Array;

/** What functions take as a stream or a file. */
export type Bytes = Uint8Array | ArrayBuffer;

/** The name of a kind of `Samples`. */
export type SampleType = 'u8' | 'u16' | 'f32' | 'f64';

/** Pinhole intrinsics, in pixels. */
export interface Camera {
  fx: number;
  fy: number;
  cx: number;
  cy: number;
}

/** What the samples mean. Each field comes back from `decode` exactly when it was given. */
export interface Metadata {
  /**
   * The value that means "no measurement", compared after rounding to the sample type. The default is 0, but none
   * (`null`) for a Uint8Array. NaN and the infinities always mean it.
   */
  invalid?: number | null;
  /** The samples are distances. At most one of `metersPerUnit`, `inverseDepth` and `disparityScale` is given. */
  metersPerUnit?: number;
  /** The samples are integers linear in 1/z, with 0 at `far` and the type's maximum at `near`. */
  inverseDepth?: { near: number; far: number };
  /** The samples are disparities, of this many pixels a unit. */
  disparityScale?: number;
  camera?: Camera;
  /** Nanoseconds, as a signed 64-bit integer. */
  timestamp?: bigint;
}

/** One frame of depth, with `width * height` samples. */
export interface DepthMap extends Metadata {
  width: number;
  height: number;
  data: Samples;
}

/** RGBA, like ImageData. */
export interface ColorImage {
  width: number;
  height: number;
  data: Uint8Array | Uint8ClampedArray;
}

/** `predictive` and `packed` are lossless or keep an error bound. The others need `psnr`, `bytes` or `step`. */
export type MethodName = 'pyramid' | 'predictive' | 'packed' | 'wavelet' | 'graph' | 'diffusion';

/** How much time is spent on making the stream small. */
export type Effort = 'fast' | 'normal' | 'best';

/** What gives the odds of a contour's turns: a trained network, or the papers' arithmetic edge coding. */
export type ContourModel = 'learned' | 'von-mises';

/** How far a sample may move. Where several fields apply, the largest bound does. Holes never move. */
export interface ErrorBound {
  /** No sample moves further than this, in sample units. */
  maxError?: number;
  /** No sample moves further than this share of its own magnitude. */
  maxRelativeError?: number;
  /** Beyond this sample, `maxError` grows with the square of the sample, as a stereo camera's noise does. */
  errorDistance?: number;
}

/**
 * Give at most one target: an error bound, `psnr`, `bytes` or `step`. With none, the stream is lossless. A bound may
 * also go with `psnr`, and then both hold.
 */
export interface EncodeOptions extends ErrorBound {
  /** The smallest stream that reaches this many decibels, over the valid samples. */
  psnr?: number;
  /** The best stream that fits in this many bytes. */
  bytes?: number;
  /** The quantiser step, in sample units: one pass and no search. */
  step?: number;
  /** The peak for `psnr`. The default is 255 for a Uint8Array, and otherwise the span of the valid samples. */
  peak?: number;
  /** The default is `pyramid` with `psnr`, `bytes` or `step`; otherwise `predictive`, or `packed` at fast effort. */
  method?: MethodName;
  /** The default is `normal`. */
  effort?: Effort;
  /** How lossy methods predict a contour's turns. The default is `learned`, which is smaller. */
  contourModel?: ContourModel;
  /**
   * Straightens contours and moves pixels to fit them, for maps that are sent to render views. It is the longest
   * detour, as a share of each contour's length: from 0, the default, to 1.
   */
  contourApproximation?: number;
  /** `wavelet` only: gives the contours this many bytes, strongest first, instead of keeping those that pay. */
  contourBytes?: number;
  /** Writes only what this release decodes. An option that needs a later one is an `invalid-argument`. */
  compatibility?: '1.0';
}

/** The options of `decode`. */
export interface DecodeOptions {
  /** Gives the best map that a cut-off `wavelet` or `diffusion` stream holds, instead of failing as `truncated`. */
  partial?: boolean;
  /** Larger frames fail as `too-large` before anything is allocated. The default is 2^25. */
  maxPixels?: number;
  /** A map that takes more milliseconds than this to decode fails as `too-large`. */
  timeout?: number;
}

/** What a stream holds, read without decoding it. */
export interface StreamInfo extends Metadata {
  /** Of the file format. */
  version: number;
  width: number;
  height: number;
  type: SampleType;
  frames: number;
  /** For a sequence, the method of its first keyframe. */
  method: string;
  /** The bound that the encoder kept, if it was given one. Streams for release 1.0 do not record it. */
  bound?: ErrorBound;
  /** Where the bytes went. They add up to the stream's length. */
  parts: { name: string; bytes: number }[];
  /** For progressive methods: the length of the prefix that holds each layer, the base first. */
  layerEnds?: number[];
  /** For sequences: the numbers of the frames where decoding can start. */
  keyframes?: number[];
}

/** WebAssembly with SIMD, scalar WebAssembly, or pure TypeScript. All give the same bytes and samples. */
export type Backend = 'simd' | 'wasm' | 'js';

/** A file, or anything else that can be read at any offset. */
export interface ByteSource {
  /** In bytes. */
  size: number;
  /** The range lies inside the source. The result must not be changed afterwards. */
  read(offset: number, length: number): Uint8Array | Promise<Uint8Array>;
}
