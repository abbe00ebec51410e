// Encoding: a frame at a time, a whole sequence, and as a stream.

import { checkMap, checkOptionalNumber, mustBe } from '../checks.js';
import { type Payload, pictureLength } from '../container/picture.js';
import { EdgelError, invalidArgument } from '../errors.js';
import { methodNamed } from '../methods/encoders.js';
import type { History, Method, Settings } from '../methods/method.js';
import { planEncoding } from '../methods/options.js';
import type { Engine } from '../runtime/engine.js';
import { type Header, headerOf, holeValue } from '../samples.js';
import type { DepthMap, Samples } from '../types.js';
import { handOver } from './hand-over.js';
import { trackOf } from './metadata.js';
import { type Group, shapeOf, writeKeyframe, writePredicted } from './packets.js';
import { concatenate } from './scanner.js';
import { type Mark, writeIndex } from './seek-table.js';
import type { SequenceEncodeOptions, SequenceEncoder, SequenceEncoderStream } from './types.js';

const DEFAULT_KEYFRAME_INTERVAL = 60;

export class PacketEncoder implements SequenceEncoder {
  private readonly method: Method;
  private readonly interMethod: Method;
  private readonly settings: Settings;
  private readonly interval: number;
  private readonly keyframes: Mark[] = [];
  private end: Mark = { number: 0, offset: 0 };
  private current?: { group: Group<Method>; history: History; start: number };
  private wantsKeyframe = false;
  private finished = false;

  constructor(
    private readonly engine: Engine,
    options: SequenceEncodeOptions = {},
  ) {
    const { method, settings } = planEncoding(options, ['keyframeInterval']);
    checkOptionalNumber(options.keyframeInterval, 'options.keyframeInterval', 'a positive integer');
    this.interval = options.keyframeInterval ?? DEFAULT_KEYFRAME_INTERVAL;
    this.settings = settings;
    const moves = method.family === 'lossy' && this.interval > 1;
    this.method = method;
    this.interMethod = moves ? methodNamed('motion', settings.compatibility) : method;
  }

  requestKeyframe(): void {
    this.wantsKeyframe = true;
  }

  encode(frame: DepthMap): Uint8Array<ArrayBuffer> {
    if (this.finished) throw invalidArgument('The sequence is finished, and takes no more frames');
    const { number, offset } = this.end;
    checkMap(frame, `frames[${number}]`);
    const header = headerOf(frame);
    const shape = shapeOf(this.current?.group.header ?? header);
    if (shapeOf(header) !== shape) {
      throw invalidArgument(`Frame ${number} is ${shapeOf(header)}, but the frames before it are ${shape}`);
    }
    const packet = this.encodePredicted(header, frame.data) ?? this.encodeKeyframe(header, frame.data);
    this.end = { number: number + 1, offset: offset + packet.length };
    return packet;
  }

  finish(): Uint8Array<ArrayBuffer> {
    if (this.finished) throw invalidArgument('The sequence is already finished');
    if (!this.current) throw invalidArgument('A sequence needs at least one frame');
    this.finished = true;
    this.current = undefined;
    return writeIndex([...this.keyframes, this.end]);
  }

  private encodeKeyframe(header: Header, data: Samples): Uint8Array<ArrayBuffer> {
    const { engine, method, interMethod } = this;
    const { number } = this.end;
    const history = {};
    const write = (payload: Payload) => writeKeyframe({ number, header, method, payload }, interMethod);
    const payload = this.run(method, header, data, history, write);
    handOver(engine, interMethod, history, header, () => engine.scope(() => method.decode(engine, header, payload)));
    this.current = { group: { header, interMethod, track: trackOf(header.metadata) }, history, start: number };
    this.keyframes.push(this.end);
    this.wantsKeyframe = false;
    return write(payload);
  }

  /** Undefined if it is time for a keyframe. */
  private encodePredicted(header: Header, data: Samples): Uint8Array<ArrayBuffer> | undefined {
    const { number } = this.end;
    if (!this.current || this.wantsKeyframe || number - this.current.start >= this.interval) return undefined;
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
    if (settings.bytes !== undefined) {
      // Methods fit a still stream into the target, and a packet is framed differently. Its tag may be a byte longer.
      const payload = { sections: method.sectionNames.map(() => new Uint8Array(0)) };
      settings.bytes += pictureLength({ header, method, payload }) - write(payload).length - 1;
    }
    try {
      return this.engine.scope(() => method.encode(this.engine, header, data, settings, history));
    } catch (error) {
      if (!(error instanceof EdgelError)) throw error;
      throw new EdgelError(error.code, `Frame ${this.end.number}: ${error.message}`, { cause: error });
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
