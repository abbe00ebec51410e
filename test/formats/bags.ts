// Writes ROS 2 bags in SQLite, Foxglove's Protobuf messages, and Zstandard that is stored without compression.

import { McapWriter, TempBuffer } from '@mcap/core';
import loadSqlite from '@sqlite.org/sqlite-wasm';
import { bytesOf } from '../../src/samples.js';
import type { DepthMap } from '../../src/types.js';
import { cameraInfo, type Entry, image, serialized, text, typeOf } from './mcap.js';

const SCHEMA = `
  CREATE TABLE topics(id INTEGER PRIMARY KEY, name TEXT NOT NULL, type TEXT NOT NULL, serialization_format TEXT NOT NULL);
  CREATE TABLE messages(id INTEGER PRIMARY KEY, topic_id INTEGER NOT NULL, timestamp INTEGER NOT NULL, data BLOB NOT NULL);
  CREATE INDEX timestamp_idx ON messages (timestamp ASC);`;

let loading: ReturnType<typeof loadSqlite> | undefined;

/** `afterwards` is SQL that changes the finished bag. */
export async function writeDb3(entries: Entry[], { pageBytes = 512, afterwards = 'SELECT 1' } = {}): Promise<Buffer> {
  loading ??= loadSqlite();
  const { oo1, capi } = await loading;
  const database = new oo1.DB();
  database.exec(`PRAGMA page_size = ${pageBytes}; ${SCHEMA}`);
  const topics = [...new Set(entries.map(({ topic }) => topic))];
  for (const [i, entry] of entries.entries()) {
    const id = topics.indexOf(entry.topic);
    database.exec("INSERT OR IGNORE INTO topics VALUES (?, ?, ?, 'cdr')", { bind: [id, entry.topic, typeOf(entry)] });
    database.exec('INSERT INTO messages VALUES (NULL, ?, ?, ?)', {
      bind: [id, entry.time ?? 1000 + i, serialized(entry)],
    });
  }
  const bytes = Buffer.from(capi.sqlite3_js_db_export(database.exec(afterwards)));
  database.close();
  return bytes;
}

export const withCameras = (frames: DepthMap[]): Entry[] =>
  frames.flatMap((frame) => [cameraInfo('/depth/camera_info', frame), image('/depth/image_raw', frame)]);

/** As the RealSense SDK records them. A frame with a unit has it in its metadata, and the sensor's option is 0.1 mm. */
export function realsense(frames: DepthMap[]): Entry[] {
  const [{ width, height, camera }] = frames;
  const intrinsics = `width=${width};height=${height};fx=${camera?.fx};ppx=${camera?.cx};fy=${camera?.fy};ppy=${camera?.cy}`;
  const stream = '/device_0/sensor_0/Depth_0';
  return [
    text('/device_0/sensor_0/option/Depth_Units/value', '0.000100'),
    text('/device_0/sensor_1/option/Depth_Units/value', '0.500000'),
    text('/device_0/sensor_1/Color_0/camera_info', intrinsics.replace('fx=', 'fx=9')),
    text(`${stream}/camera_info`, `${intrinsics};model=Brown Conrady;coeffs=0,0,0,0,0`),
    ...frames.flatMap((frame, i) => {
      const unit = frame.metersPerUnit ? `depth_units=${frame.metersPerUnit.toFixed(6)};` : '';
      const both = [
        image(`${stream}/image/data`, frame, { encoding: 'mono16' }),
        text(`${stream}/image/metadata`, `Frame number=${i};${unit}`),
      ];
      return both.map((entry) => ({ ...entry, time: 2000 + i }));
    }),
  ];
}

/** One frame of raw blocks, which does not state its size. */
export function asZstd(bytes: Uint8Array): Buffer {
  const parts: Uint8Array[] = [Buffer.from('28b52ffd0058', 'hex')];
  for (let at = 0; at < bytes.length; at += 4096) {
    const block = bytes.subarray(at, at + 4096);
    parts.push(bytesOf(Uint32Array.of(8 * block.length + Number(at + 4096 >= bytes.length))).subarray(0, 3), block);
  }
  return Buffer.concat(parts);
}

const varint = (value: number): number[] =>
  value < 128 ? [value] : [128 + (value % 128), ...varint(Math.floor(value / 128))];
const fixed32 = (field: number, value: number) => [8 * field + 5, ...bytesOf(Uint32Array.of(value))];
const delimited = (field: number, bytes: ArrayLike<number>) => [
  8 * field + 2,
  ...varint(bytes.length),
  ...Array.from(bytes),
];

/** An MCAP file with each frame as a foxglove.RawImage, after its foxglove.CameraCalibration. */
export async function writeFoxglove(frames: DepthMap[], messageEncoding = 'protobuf'): Promise<Uint8Array> {
  const writable = new TempBuffer();
  const writer = new McapWriter({ writable, useChunks: false });
  await writer.start({ profile: '', library: '' });
  const channels: number[] = [];
  for (const [topic, name] of Object.entries({
    '/lens': 'foxglove.CameraCalibration',
    '/depth': 'foxglove.RawImage',
  })) {
    const schemaId = await writer.registerSchema({ name, encoding: messageEncoding, data: new Uint8Array() });
    channels.push(await writer.registerChannel({ topic, schemaId, messageEncoding, metadata: new Map() }));
  }
  for (const [sequence, { width, height, data, camera, timestamp = 0n }] of frames.entries()) {
    const time = [8, ...varint(Number(timestamp / 1_000_000_000n)), 16, ...varint(Number(timestamp % 1_000_000_000n))];
    const start = [...delimited(1, time), ...fixed32(2, width), ...fixed32(3, height)];
    const { fx = 0, fy = 0, cx = 0, cy = 0 } = camera ?? {};
    const frame = Buffer.from('optical');
    const messages = [
      [...start, ...delimited(6, bytesOf(Float64Array.of(fx, 0, cx, 0, fy, cy, 0, 0, 1))), ...delimited(9, frame)],
      [
        ...start,
        ...delimited(4, Buffer.from('16UC1')),
        ...fixed32(5, 2 * width),
        ...delimited(6, bytesOf(data)),
        ...delimited(7, frame),
      ],
    ];
    for (const [i, message] of messages.entries()) {
      await writer.addMessage({
        channelId: channels[i],
        sequence,
        logTime: 1n,
        publishTime: 0n,
        data: Uint8Array.from(message),
      });
    }
  }
  await writer.end();
  return writable.get();
}

/** An image through the `zstd` transport, whose rows are compressed by `pack`. */
export function transported(
  topic: string,
  { width, height, data }: DepthMap,
  pack: (bytes: Uint8Array) => Uint8Array,
): Entry {
  const fields = [bytesOf(Uint32Array.of(height, width)), Uint8Array.of(0), bytesOf(Uint32Array.of(2 * width, 5))];
  const message = { format: 'zstd', data: Buffer.concat([...fields, Buffer.from('16UC1'), pack(bytesOf(data))]) };
  return { topic, type: 'CompressedImage', message };
}
