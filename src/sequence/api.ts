import { REVISIONS } from '../methods/registry.js';
import type { Engine } from '../runtime/engine.js';
import type { DepthMap } from '../types.js';
import { type SequenceDecoding, sequenceDecoding } from './decoding.js';
import { encodeFile, encoderStream, PacketEncoder } from './encode.js';
import type { SequenceEncodeOptions, SequenceEncoder, SequenceEncoderStream } from './types.js';

export interface SequenceCodec extends SequenceDecoding {
  /** Codes frames of one size and type as a sequence file. With no options it is lossless. */
  encodeSequence(frames: Iterable<DepthMap>, options?: SequenceEncodeOptions): Uint8Array<ArrayBuffer>;
  /** An encoder that takes one frame at a time, to send live or to write a file as it grows. */
  createSequenceEncoder(options?: SequenceEncodeOptions): SequenceEncoder;
  /** Frames in; the packets of a sequence file out. */
  createEncoderStream(options?: SequenceEncodeOptions): SequenceEncoderStream;
}

export const sequenceCodec = (engine: () => Engine): SequenceCodec => ({
  encodeSequence: (frames, options) => encodeFile(engine(), frames, options),
  createSequenceEncoder: (options) => new PacketEncoder(engine(), options),
  createEncoderStream: (options) => encoderStream(engine(), options),
  ...sequenceDecoding(engine, REVISIONS),
});
