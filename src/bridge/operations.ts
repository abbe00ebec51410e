// What Python can ask for. An operation takes a request's arguments and body, sends the maps or bytes that it makes as
// messages of their own, and returns a result. Options and metadata pass through for the library to check.

import {
  createSequenceEncoder,
  type DecodeOptions,
  type DepthMap,
  decode,
  decodeSequence,
  type EncodeOptions,
  encode,
  inspect,
  isKeyframe,
  type SequenceEncodeOptions,
  type SequenceEncoder,
} from '../index.js';
import { send } from './pipe.js';
import { closeRecording, type RecordingName, readerForSeeking, recordingAt } from './recordings.js';

const ARRAYS = { u8: Uint8Array, u16: Uint16Array, f32: Float32Array, f64: Float64Array };

/** A map whose samples are in a message's body. */
type MapHead = Omit<DepthMap, 'data'> & { type: keyof typeof ARRAYS };

function mapOf({ type, ...map }: MapHead, body: Uint8Array): DepthMap {
  const kind = ARRAYS[type];
  return { ...map, data: new kind(body.buffer as ArrayBuffer, body.byteOffset, body.length / kind.BYTES_PER_ELEMENT) };
}

/** `frames` is how many maps the reply has, where they are to be stacked. */
function sendMap({ data, ...map }: DepthMap, frames?: number): void {
  const [type] = Object.entries(ARRAYS).find(([, kind]) => data instanceof kind) ?? [];
  send({ ...map, type, frames }, data);
}

const encoders = new Map<string, SequenceEncoder>();
const encoderOf = (id: string) => encoders.get(id) as SequenceEncoder;

/** Frees an encoder or a recording. */
export function release(id: string): void {
  encoders.delete(id);
  closeRecording(id);
}

export const OPERATIONS = {
  encode({ map, options }: { map: MapHead; options: EncodeOptions }, samples: Uint8Array) {
    send({}, encode(mapOf(map, samples), options));
  },

  decode({ options }: { options: DecodeOptions }, stream: Uint8Array) {
    if (!isKeyframe(stream)) return sendMap(decode(stream, options));
    const { frames } = inspect(stream);
    for (const map of decodeSequence(stream, options)) sendMap(map, frames);
  },

  inspect: (_: object, stream: Uint8Array) => inspect(stream),

  createEncoder({ id, options }: { id: string; options: SequenceEncodeOptions }) {
    encoders.set(id, createSequenceEncoder(options));
  },

  encodeFrame({ encoder, map }: { encoder: string; map: MapHead }, samples: Uint8Array) {
    send({}, encoderOf(encoder).encode(mapOf(map, samples)));
  },

  finish({ encoder }: { encoder: string }) {
    send({}, encoderOf(encoder).finish());
  },

  async open(name: RecordingName, path: Uint8Array) {
    const { snapshot, reader } = await recordingAt(path, name);
    return { snapshot, info: reader.info, hasIndex: reader.hasIndex, duration: reader.duration };
  },

  async frame({ number, ...name }: RecordingName & { number: number }, path: Uint8Array) {
    sendMap(await (await readerForSeeking(path, name)).frame(number));
  },

  async frameAt({ time, ...name }: RecordingName & { time: number | bigint }, path: Uint8Array) {
    sendMap(await (await readerForSeeking(path, name)).frameAt(time));
  },

  async nextFrame({ number, ...name }: RecordingName & { number: number }, path: Uint8Array) {
    sendMap(await (await recordingAt(path, name)).next(number));
  },

  async timestamps(name: RecordingName, path: Uint8Array) {
    return (await recordingAt(path, name)).reader.timestamps();
  },

  /** Does nothing but carry releases. */
  flush() {},
};
