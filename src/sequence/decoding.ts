// The decoding half of the functions on sequences.

import type { Revision } from '../methods/method.js';
import type { Engine } from '../runtime/engine.js';
import type { ByteSource, Bytes, DepthMap } from '../types.js';
import { decodeFile, decoderStream, packetDecoder } from './decode.js';
import { openReader } from './reader.js';
import type { DecoderStreamOptions, SequenceDecodeOptions, SequenceDecoder, SequenceReader } from './types.js';

export interface SequenceDecoding {
  /** The frames of a sequence file, each decoded when it is asked for. */
  decodeSequence(bytes: Bytes, options?: SequenceDecodeOptions): Iterable<DepthMap>;
  /** A decoder that takes one packet at a time. */
  createSequenceDecoder(options?: SequenceDecodeOptions): SequenceDecoder;
  /** Bytes in, as packets or chunks of any size; frames out. */
  createDecoderStream(options?: DecoderStreamOptions): TransformStream<Bytes, DepthMap>;
  /** Opens a sequence file for seeking. A file without its index is scanned once. */
  openSequence(source: ByteSource | Blob | Bytes, options?: SequenceDecodeOptions): Promise<SequenceReader>;
}

export const sequenceDecoding = (engine: () => Engine, methods: readonly Revision[]): SequenceDecoding => ({
  decodeSequence: (bytes, options) => decodeFile(engine(), methods, bytes, options),
  createSequenceDecoder: (options) => packetDecoder(engine(), methods, options),
  createDecoderStream: (options) => decoderStream(engine(), methods, options),
  openSequence: (source, options) => openReader(engine(), methods, source, options),
});
