// What passes between the page and its workers.

import type { ReadOptions } from '../formats/index.js';
import type { DepthMap, EncodeOptions, SampleType, StreamInfo } from '../types.js';

/** Red, green and blue. The worker paints contours for a view of the whole, and the page for a close one. */
export const CONTOUR_COLOR = [255, 92, 122];

export type SampleName = 'disparity' | 'sensor' | 'meters' | 'motion';

export type Meaning = 'distances' | 'disparities';

/** Enough for any worker to open the same thing. */
export type Recipe = ({ sample: SampleName } | { files: File[] }) & {
  photo?: File;
  /** For maps that do not say. */
  meaning?: Meaning;
  /** The hole value, in place of the maps' own. */
  invalid?: DepthMap['invalid'];
  reading?: Pick<ReadOptions, 'raw' | 'channel' | 'packing' | 'byteOrder'>;
};

export interface Opened {
  recipe: Recipe;
  name: string;
  frames: number;
  first: DepthMap;
  type: SampleType;
  /** The samples that matter, without strays and sky. */
  range: [low: number, high: number];
  hasPhoto: boolean;
  /** The method of an .edgl file. */
  storedAs?: string;
  warnings: string[];
}

/** How to code a frame, or `stored` to show an .edgl file as it is. */
export type Coding = EncodeOptions | 'stored';

export interface Quality {
  /** Infinity if the copy is exact. */
  psnr: number;
  /** The same at the codec's default peak, which the plot keeps to. */
  plottedPsnr: number;
  largestError: number;
}

/** One frame, coded and decoded. What cannot be known of a stored stream is left out. */
export interface Coded {
  original: DepthMap;
  decoded: DepthMap;
  /** In a sequence, the mean of the frames played since the last seek. */
  bytes: number;
  parts: StreamInfo['parts'];
  quality?: Quality;
  encodeMs?: number;
  decodeMs: number;
  /** A byte a pixel, as from `extractContours`. */
  contours?: Uint8Array;
  pictures: { original: ImageBitmap; decoded: ImageBitmap; error: ImageBitmap; contours?: ImageBitmap };
}

export type Subject = 'original' | 'decoded' | 'jpeg';

/** Points before a camera at the origin that looks down -z, scaled so that the median depth is 1. */
export interface Cloud {
  positions: Float32Array;
  /** RGB */
  colors: Uint8Array;
  /** The distance between neighbouring points at depth 1. */
  spacing: number;
  /** Half the picture's width and height at depth 1. */
  extent: [number, number];
  /** The size of the JPEG file. */
  bytes?: number;
}

export interface Curve {
  name: string;
  points: { bytes: number; psnr: number }[];
}

export interface Request {
  id: number;
  task: string;
  args: unknown[];
}

export type Reply = { id: number } & ({ value: unknown } | { error: string });
