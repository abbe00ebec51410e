// What the functions on sequences take and return.

import type { EdgelError } from '../errors.js';
import type { Bytes, DepthMap, EncodeOptions, StreamInfo } from '../types.js';

/** Targets apply to each frame. */
export interface SequenceEncodeOptions extends EncodeOptions {
  /** The most frames from one keyframe to the next. The default is 60, and 1 codes every frame alone. */
  keyframeInterval?: number;
}

/** The options of every function that decodes a sequence. */
export interface SequenceDecodeOptions {
  /** Larger frames fail as `too-large` before anything is allocated. The default is 2^25. */
  maxPixels?: number;
  /** A frame that takes more milliseconds than this to decode fails as `too-large`. */
  timeout?: number;
  /** Is told of damage, lost frames and a cut-off end, which otherwise throw. Decoding goes on at the next keyframe. */
  onDamage?: (error: EdgelError) => void;
}

/** The options of `createDecoderStream`. */
export interface DecoderStreamOptions extends SequenceDecodeOptions {
  /** The stream is already running: what comes before its next keyframe is skipped, and is not damage. */
  join?: boolean;
}

/** Codes one frame at a time. Its packets, followed by what `finish` returns, are a sequence file. */
export interface SequenceEncoder {
  /** The frame's packet. A frame that is refused leaves the encoder as it was. */
  encode(frame: DepthMap): Uint8Array<ArrayBuffer>;
  /** Makes the next frame a keyframe. */
  requestKeyframe(): void;
  /** The index that ends a file. */
  finish(): Uint8Array<ArrayBuffer>;
}

/** Decodes one packet at a time. It starts at the first keyframe that it is given. */
export interface SequenceDecoder {
  /** The packet's frame; undefined for the index, and for packets that come while a keyframe is needed. */
  decode(packet: Bytes): DepthMap | undefined;
  /** True at the start and after damage or a loss: the time to ask the sender for a keyframe. */
  readonly needsKeyframe: boolean;
}

/** Frames in; one packet out for each, and the index when the stream closes. */
export interface SequenceEncoderStream extends TransformStream<DepthMap, Uint8Array<ArrayBuffer>> {
  /** Makes the next frame that is coded a keyframe. */
  requestKeyframe(): void;
}

/** A sequence's shape, with the metadata and the bound of its first frame. */
export interface SequenceInfo extends Omit<StreamInfo, 'parts' | 'layerEnds'> {
  /** The numbers of the frames where decoding can start. */
  keyframes: number[];
}

/** Reads any frames of a sequence file, which it never loads whole. Frames count from 0. */
export interface SequenceReader {
  readonly info: SequenceInfo;
  /** Whether the file ends in a whole index. If not, its recording was cut short, or its end is damaged. */
  readonly hasIndex: boolean;
  /** The seconds from the first frame's timestamp to the last one's. Undefined if they have none, or time goes back. */
  readonly duration: number | undefined;
  /**
   * One frame, decoded from the nearest keyframe, or from the last frame read if that is nearer. The last 64 MiB of
   * frames are kept, so stepping back is quick. It throws if the frame is lost, even with `onDamage`.
   */
  frame(number: number): Promise<DepthMap>;
  /**
   * The frame that shows at a time: the last one that is not after it, or else the first. A number is seconds from
   * the first frame, like a video's `currentTime`, and a bigint is a timestamp. It needs timestamps that never go back.
   */
  frameAt(time: number | bigint): Promise<DepthMap>;
  /** The timestamps of these frames, without decoding any. A frame that is lost, or has none, gives undefined. */
  timestamps(start?: number, end?: number): Promise<(bigint | undefined)[]>;
  /** The frames from `start` up to, and not including, `end`. The default is all. */
  frames(start?: number, end?: number): AsyncIterable<DepthMap>;
}
