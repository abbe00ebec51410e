// A thread's side of coding a sequence by groups. Each function is called for the frames of one group, in order.

import type { Codec, DepthMap, SequenceDecodeOptions, SequenceDecoder, SequenceEncodeOptions } from '../index.js';
import type { GroupEncoder, Place } from '../sequence/groups.js';
import { isDamage } from '../sequence/scanner.js';

export interface FrameTask {
  map: DepthMap;
  place: Place;
  options: SequenceEncodeOptions;
}

export interface EncoderState {
  encoder?: GroupEncoder;
}

export function encodeFrame(
  codec: Pick<Codec, 'createSequenceEncoder'>,
  { map, place, options }: FrameTask,
  state: EncoderState,
): Uint8Array<ArrayBuffer> {
  if (!state.encoder) {
    state.encoder = codec.createSequenceEncoder(options) as GroupEncoder;
    state.encoder.resumeAt(place);
  }
  return state.encoder.encode(map);
}

export interface PacketTask {
  packet: Uint8Array;
  options: Omit<SequenceDecodeOptions, 'onDamage'>;
}

export interface DecoderState {
  decoder?: SequenceDecoder;
}

/** Undefined after a packet that failed. */
export function decodePacket(
  codec: Pick<Codec, 'createSequenceDecoder'>,
  { packet, options }: PacketTask,
  state: DecoderState,
): DepthMap | undefined {
  state.decoder ??= codec.createSequenceDecoder(options);
  try {
    return state.decoder.decode(packet);
  } catch (error) {
    // Where in the stream it happened is for the caller to say.
    throw isDamage(error) && isDamage(error.cause) ? error.cause : error;
  }
}
