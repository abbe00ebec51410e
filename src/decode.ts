// The `edgel/decode` entry, for pages that only show depth: the default methods, on the SIMD back end alone.

import { EdgelError } from './errors.js';
import type { Revision } from './methods/method.js';
import { DEFAULT_REVISIONS } from './methods/registry.js';
import { defaultEngine } from './runtime/engine.js';
import { sequenceDecoding } from './sequence/decoding.js';
import { decodeStill } from './stills/decode.js';
import type { Bytes, DecodeOptions, DepthMap, MethodName } from './types.js';

export { EdgelError, type ErrorCode } from './errors.js';
export { isKeyframe } from './sequence/packets.js';
export type {
  DecoderStreamOptions,
  SequenceDecodeOptions,
  SequenceDecoder,
  SequenceInfo,
  SequenceReader,
} from './sequence/types.js';
export type { ByteSource, Bytes, Camera, DecodeOptions, DepthMap, Metadata, Samples, SampleType } from './types.js';

/** Stands in for a method, so that its streams are told where to go instead of seeming newer than this release. */
function leftOut(name: MethodName, id: number): Revision {
  const refuse = () => {
    throw new EdgelError('unsupported', `edgel/decode leaves out the ${name} method; import 'edgel' to read it`);
  };
  return { name, id, revision: 1, since: '1.0', family: 'lossy', sectionNames: [], decode: refuse };
}

const REVISIONS = [...DEFAULT_REVISIONS, leftOut('wavelet', 3), leftOut('graph', 4), leftOut('diffusion', 5)];

const sequences = sequenceDecoding(defaultEngine, REVISIONS);

/** Returns the map that a stream holds, with the type, size and metadata that went in. */
export const decode = (bytes: Bytes, options?: DecodeOptions): DepthMap =>
  decodeStill(defaultEngine(), REVISIONS, bytes, options);
/** The frames of a sequence file, each decoded when it is asked for. */
export const decodeSequence = sequences.decodeSequence;
/** A decoder that takes one packet at a time. */
export const createSequenceDecoder = sequences.createSequenceDecoder;
/** Bytes in, as packets or chunks of any size; frames out. */
export const createDecoderStream = sequences.createDecoderStream;
/** Opens a sequence file for seeking. A file without its index is scanned once. */
export const openSequence = sequences.openSequence;
