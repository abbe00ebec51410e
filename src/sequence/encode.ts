// Encoding: a frame at a time, a whole sequence, and as a stream.

import { checkMap, mustBe } from '../checks.js';
import { type Payload, pictureLength, sectionCount } from '../container/picture.js';
import { EdgelError, invalidArgument } from '../errors.js';
import { methodNamed } from '../methods/encoders.js';
import type { History, Method, Settings } from '../methods/method.js';
import { planEncoding } from '../methods/options.js';
import type { Engine } from '../runtime/engine.js';
import { type Header, headerOf, holeValue } from '../samples.js';
import type { DepthMap, Samples } from '../types.js';
import { type GroupEncoder, keyframeIntervalOf, type Place } from './groups.js';
import { handOver } from './hand-over.js';
import { trackOf } from './metadata.js';
import { type Group, shapeOf, writeKeyframe, writePredicted } from './packets.js';
import { concatenate } from './scanner.js';
import { IndexWriter } from './seek-table.js';
import type { SequenceEncodeOptions, SequenceEncoderStream } from './types.js';

/** In a method's refusal, the figures that are lengths of a still stream, and not of a packet. */
const STILL_LENGTHS = /(?<=options\.bytes is |needs at least )-?\d+(?=,|$)/g;

export class PacketEncoder implements GroupEncoder {
  private readonly method: Method;
  private readonly interMethod: Method;
  private readonly settings: Settings;
  private readonly interval: number;
  private readonly index = new IndexWriter();
  private place: Place = { number: 0 };
  private current?: { group: Group<Method>; history: History };
  /** The frame that must be a keyframe. One that is forced earlier does not move it: see groups.ts. */
  private nextKeyframe = 0;
  private finished = false;

  constructor(
    private readonly engine: Engine,
    options: SequenceEncodeOptions = {},
  ) {
    const { method, settings } = planEncoding(options, ['keyframeInterval']);
    this.interval = keyframeIntervalOf(options);
    this.settings = settings;
    const moves = method.family === 'lossy' && this.interval > 1;
    this.method = method;
    this.interMethod = moves ? methodNamed('motion', settings.compatibility) : method;
  }

  requestKeyframe(): void {
    this.nextKeyframe = this.place.number;
  }

  resumeAt(place: Place): void {
    this.place = place;
    this.requestKeyframe();
  }

  encode(frame: DepthMap): Uint8Array<ArrayBuffer> {
    if (this.finished) throw invalidArgument('The sequence is finished, and takes no more frames');
    const { number } = this.place;
    checkMap(frame, `frames[${number}]`);
    const header = headerOf(frame, this.settings.bound);
    const { shape = shapeOf(header) } = this.place;
    if (shapeOf(header) !== shape) {
      throw invalidArgument(`Frame ${number} is ${shapeOf(header)}, but the frames before it are ${shape}`);
    }
    const packet = this.encodePredicted(header, frame.data) ?? this.encodeKeyframe(header, frame.data);
    if (number === this.nextKeyframe) this.nextKeyframe += this.interval;
    this.place = { number: number + 1, shape };
    this.index.add(packet);
    return packet;
  }

  finish(): Uint8Array<ArrayBuffer> {
    if (this.finished) throw invalidArgument('The sequence is already finished');
    const index = this.index.finish();
    this.finished = true;
    this.current = undefined;
    return index;
  }

  private encodeKeyframe(header: Header, data: Samples): Uint8Array<ArrayBuffer> {
    const { engine, method, interMethod } = this;
    const { number } = this.place;
    const history = {};
    const write = (payload: Payload) => writeKeyframe({ number, header, method, payload }, interMethod);
    const payload = this.run(method, header, data, history, write);
    handOver(engine, interMethod, history, header, () => engine.scope(() => method.decode(engine, header, payload)));
    this.current = { group: { header, interMethod, track: trackOf(header.metadata) }, history };
    return write(payload);
  }

  /** Undefined if it is time for a keyframe. */
  private encodePredicted(header: Header, data: Samples): Uint8Array<ArrayBuffer> | undefined {
    const { number } = this.place;
    if (!this.current || number === this.nextKeyframe) return undefined;
    const { group, history } = this.current;
    if (!Object.is(holeValue(header), holeValue(group.header))) return undefined;
    const write = (payload: Payload) => writePredicted(number, header.metadata, payload, group);
    const packet = write(this.run(group.interMethod, header, data, history, write));
    group.track = trackOf(header.metadata, group.track);
    return packet;
  }

  private run(
    method: Method,
    header: Header,
    data: Samples,
    history: History,
    write: (payload: Payload) => Uint8Array,
  ): Payload {
    const settings = { ...this.settings };
    let allowance = 0;
    if (settings.bytes !== undefined) {
      // Methods fit a still stream into the target, and a packet is framed differently. Its tag may be a byte longer.
      const payload = { sections: Array.from({ length: sectionCount(method, header) }, () => new Uint8Array(0)) };
      allowance = pictureLength({ header, method, payload }) - write(payload).length - 1;
      settings.bytes += allowance;
    }
    try {
      return this.engine.scope(() => method.encode(this.engine, header, data, settings, history));
    } catch (error) {
      if (!(error instanceof EdgelError)) throw error;
      const message = error.message.replace(STILL_LENGTHS, (length) => `${Number(length) - allowance}`);
      throw new EdgelError(error.code, `Frame ${this.place.number}: ${message}`, { cause: error });
    }
  }
}

export function encodeFile(
  engine: Engine,
  frames: Iterable<DepthMap>,
  options?: SequenceEncodeOptions,
): Uint8Array<ArrayBuffer> {
  mustBe(typeof frames?.[Symbol.iterator] === 'function', 'frames', 'an iterable of depth maps', frames);
  const encoder = new PacketEncoder(engine, options);
  const packets = Array.from(frames, (frame) => encoder.encode(frame));
  return concatenate([...packets, encoder.finish()]);
}

export function encoderStream(engine: Engine, options?: SequenceEncodeOptions): SequenceEncoderStream {
  const encoder = new PacketEncoder(engine, options);
  const stream = new TransformStream<DepthMap, Uint8Array<ArrayBuffer>>({
    transform: (frame, output) => output.enqueue(encoder.encode(frame)),
    flush: (output) => output.enqueue(encoder.finish()),
  });
  return Object.assign(stream, { requestKeyframe: () => encoder.requestKeyframe() });
}
