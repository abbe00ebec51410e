// Writes ROS 2 recordings with the MCAP and Foxglove packages.

import { parse } from '@foxglove/rosmsg';
import { MessageWriter } from '@foxglove/rosmsg2-serialization';
import { McapWriter, type McapWriterOptions, TempBuffer } from '@mcap/core';
import { bytesOf } from '../../src/samples.js';
import type { DepthMap } from '../../src/types.js';

const FIELDS = {
  Image: 'uint32 height; uint32 width; string encoding; uint8 is_bigendian; uint32 step; uint8[] data',
  String: 'string data',
  CompressedImage: 'string format; uint8[] data',
  CameraInfo:
    'uint32 height; uint32 width; string distortion_model; float64[] d; float64[9] k; float64[9] r; float64[12] p; ' +
    'uint32 binning_x; uint32 binning_y; uint32 x_offset; uint32 y_offset; uint32 roi_height; uint32 roi_width; bool do_rectify',
};

/** Nested messages are laid out like their fields, so the header and the region of interest are spelt flat. */
const definitionOf = (type: keyof typeof FIELDS) =>
  `${type === 'String' ? '' : 'int32 sec; uint32 nanosec; string frame_id; '}${FIELDS[type]}`.replaceAll('; ', '\n');

export const typeOf = ({ type }: Entry): string => `${type === 'String' ? 'std' : 'sensor'}_msgs/msg/${type}`;

export const serialized = ({ type, message }: Entry): Uint8Array =>
  message instanceof Uint8Array
    ? message
    : new MessageWriter(parse(definitionOf(type), { ros2: true })).writeMessage(message);

export interface Entry {
  topic: string;
  type: keyof typeof FIELDS;
  /** Its fields, or its bytes. */
  message: object;
  /** When it was recorded. The default for entry i is 1000 + i nanoseconds. */
  time?: number;
}

export const text = (topic: string, data: string): Entry => ({ topic, type: 'String', message: { data } });

export function image(topic: string, { width, height, data, timestamp = 0n }: DepthMap, fields = {}): Entry {
  const encoding = data instanceof Float32Array ? '32FC1' : '16UC1';
  const stamp = { sec: Number(timestamp / 1_000_000_000n), nanosec: Number(timestamp % 1_000_000_000n) };
  const step = width * data.BYTES_PER_ELEMENT;
  return { topic, type: 'Image', message: { ...stamp, width, height, encoding, step, data: bytesOf(data), ...fields } };
}

export function cameraInfo(topic: string, { width, height, camera }: DepthMap, fields = {}): Entry {
  const { fx = 0, fy = 0, cx = 0, cy = 0 } = camera ?? {};
  const matrices = {
    d: [0, 0, 0, 0, 0],
    k: [fx, 0, cx, 0, fy, cy, 0, 0, 1],
    p: [fx, 0, cx, 0, 0, fy, cy, 0, 0, 0, 1, 0],
  };
  return {
    topic,
    type: 'CameraInfo',
    message: { width, height, distortion_model: 'plumb_bob', ...matrices, ...fields },
  };
}

export async function writeMcap(entries: Entry[], options: Partial<McapWriterOptions> = {}): Promise<Uint8Array> {
  const writable = new TempBuffer();
  const writer = new McapWriter({ writable, chunkSize: 2000, ...options });
  await writer.start({ profile: 'ros2', library: '' });
  const channels = new Map<string, number>();
  for (const [sequence, entry] of entries.entries()) {
    const { topic, type, time = 1000 + sequence } = entry;
    let channelId = channels.get(topic);
    if (channelId === undefined) {
      const schema = { name: typeOf(entry), encoding: 'ros2msg', data: Buffer.from(definitionOf(type)) };
      const schemaId = await writer.registerSchema(schema);
      channelId = await writer.registerChannel({ topic, schemaId, messageEncoding: 'cdr', metadata: new Map() });
      channels.set(topic, channelId);
    }
    await writer.addMessage({ channelId, sequence, logTime: BigInt(time), publishTime: 0n, data: serialized(entry) });
  }
  await writer.end();
  return writable.get();
}
