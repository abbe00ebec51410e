// The fuzzer's seeds for ROS 2 recordings, calibration files and lists of timestamps.

import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { sourceOf } from '../../../src/container/source.js';
import type * as Formats from '../../../src/formats/index.js';
import { withWriteAheadLog } from '../../../src/formats/ros/wal.js';
import { readTimestamps } from '../../../src/formats/timestamps/list.js';
import type { ByteSource, DepthMap } from '../../../src/types.js';
import { asZstd, realsense, transported, withCameras, writeDb3, writeFoxglove } from '../../../test/formats/bags.js';
import { LAYOUTS } from '../../../test/formats/calibrations.js';
import { recordedFrame } from '../../../test/formats/pattern.js';
import type { Seed } from './seeds.js';

const LISTS = {
  TUM: '# timestamp filename\n1.25 rgb/0.png 1.5 depth/0.png\n2.25 rgb/1.png 2.5 depth/1.png\n',
  EuRoC: '#timestamp [ns],filename\n1700000000763555584,0.png\n1700000000813555457,1.png\n',
  KITTI: '2023-11-14 22:13:20.763555584\n2023-11-14T23:13:20.8+01:00\n',
  spreadsheet: 'sep=;\nRun 3;\nframe;time (ms)\n0;"1.700,5"\n1;1,8E+03\n',
};

const saved = (name: string) => readFileSync(new URL(`../../../test/formats/recordings/${name}`, import.meta.url));

export async function rosSeeds(formats: typeof Formats, maxPixels: number): Promise<Seed[]> {
  const onWarning = () => {};
  async function recording(source: Uint8Array | ByteSource): Promise<DepthMap[]> {
    const frames = [];
    for await (const frame of (await formats.openRecording(source, { maxPixels, onWarning })).frames())
      frames.push(frame);
    return frames;
  }
  const killed = sourceOf(saved('killed.db3'));
  const log = async (bytes: Buffer) => recording(await withWriteAheadLog(killed, sourceOf(bytes)));
  const calibration = async (bytes: Buffer) => [formats.readCalibration(bytes, { width: 640, height: 480, onWarning })];
  async function list(bytes: Buffer): Promise<[]> {
    const { times } = readTimestamps(bytes, { folder: 'depth', files: ['0.png', '1.png'] }, onWarning);
    if (times.some((time = 0n) => BigInt.asIntN(64, time) !== time)) throw new Error('A time does not fit 64 bits');
    return [];
  }
  // Small frames, so that most changes fall on the container.
  const frames = [0, 1].map((number) => ({
    ...recordedFrame(number),
    width: 3,
    height: 2,
    data: Uint16Array.of(1, 2, 3, 4, 5, 6),
  }));
  const pictures = [{ format: 'tiff', data: await formats.writeDepth(frames[0], 'tiff') }];
  const compressed = [
    ...[asZstd, gzipSync].map((pack) => transported('/depth', frames[0], pack)),
    ...pictures.map((message) => ({ topic: '/depth', type: 'CompressedImage' as const, message })),
  ];
  const seed = (name: string, bytes: Uint8Array | string, parse: Seed['parse']): Seed => ({
    name,
    bytes: Buffer.from(bytes),
    parse,
  });
  return [
    seed('db3', await writeDb3(withCameras([0, 1, 2].map(recordedFrame))), recording),
    seed('db3 of the RealSense SDK', await writeDb3(realsense(frames)), recording),
    seed('db3 of compressed images', await writeDb3(compressed), recording),
    seed('Protobuf', await writeFoxglove(frames), recording),
    ...['file.db3.zstd', 'messages.db3'].map((name) => seed(name, saved(name), recording)),
    seed('write-ahead log', saved('killed.db3-wal'), log),
    ...Object.entries(LAYOUTS).map(([name, text]) => seed(`calibration: ${name}`, text, calibration)),
    ...Object.entries(LISTS).map(([name, text]) => seed(`timestamps: ${name}`, text, list)),
  ];
}
