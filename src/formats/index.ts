// The `edgel/formats` entry: other programs' files. It runs in browsers too, and loads a package only to use it.

export { EdgelError, type ErrorCode } from '../errors.js';
export type { ByteSource } from '../types.js';
export { type Calibration, type CalibrationOptions, loadCalibration, readCalibration } from './calibration.js';
export { readColor, writeColor } from './color.js';
export type { ByteOrder } from './cursor.js';
export type { ReadOptions } from './options.js';
export type { Packing } from './packing.js';
export { writePly } from './ply.js';
export { type PreviewOptions, previewDepth } from './preview.js';
export { type Chroma, type RawLayout, rawFrameBytes } from './raw.js';
export { type DepthFile, openDepth, readDepth } from './read.js';
export {
  type CompressedDepth,
  type CompressedDepthOptions,
  decodeCompressedDepth,
  encodeCompressedDepth,
} from './ros/compressed-depth.js';
export {
  isRecording,
  openRecording,
  type Recording,
  type RecordingOptions,
  type Topic,
} from './ros/recording.js';
export { decodeRvl, encodeRvl } from './ros/rvl.js';
export { type DepthFormat, type WriteOptions, writeDepth } from './write.js';
