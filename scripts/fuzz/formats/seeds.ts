// The good inputs that the fuzzer starts from, each with its parser and the repair of its checksums.

import { readdirSync, readFileSync } from 'node:fs';
import { deflateSync, inflateSync } from 'node:zlib';
import { crc32 } from '../../../src/container/crc.js';
import type * as Formats from '../../../src/formats/index.js';
import type { ColorImage, DepthMap } from '../../../src/types.js';
import { height, pattern, width } from '../../../test/formats/pattern.js';
import { rosSeeds } from './ros-seeds.js';

/** Small, so that a case is quick, and an allocation that ignores the limit stands out. */
export const MAX_PIXELS = 2 ** 16;

export type Change = (bytes: Buffer) => Buffer;

export interface Seed {
  name: string;
  bytes: Buffer;
  parse(bytes: Buffer): Promise<(DepthMap | ColorImage | Formats.Calibration)[]>;
  /** Applies `change` so that it gets past the checksums. */
  changeInside?(bytes: Buffer, change: Change, random: () => number): Buffer;
}

const FIXTURES = new URL('../../../test/formats/fixtures/', import.meta.url);
const CHANNELS: Record<string, string> = { 'colors.png': 'G', 'pages.tif': '1' };
/** A file may rightly claim more frames than there is time for. */
const MAX_FRAMES = 4;
const limit = { maxPixels: MAX_PIXELS };

/** Changes one chunk, or the rows inside one, and writes its length and CRC anew. */
function changePng(file: Buffer, change: Change, random: () => number): Buffer {
  const starts: number[] = [];
  for (let at = file.indexOf('IHDR') - 4; at + 4 < file.indexOf('IEND'); at += 12 + file.readUInt32BE(at))
    starts.push(at);
  const start = starts[Math.floor(random() * starts.length)];
  const end = start + 8 + file.readUInt32BE(start);
  const [name, contents] = [file.subarray(start + 4, start + 8), file.subarray(start + 8, end)];
  const inRows = `${name}` === 'IDAT' && random() < 0.6;
  const chunk = Buffer.concat([name, inRows ? deflateSync(change(inflateSync(contents))) : change(contents)]);
  const [length, crc] = [chunk.length - 4, crc32(chunk)].map((value) =>
    Buffer.from(Uint32Array.of(value).buffer).reverse(),
  );
  return Buffer.concat([file.subarray(0, start), length, chunk, crc, file.subarray(end + 4)]);
}

/** Changes the one array of an uncompressed archive in place. */
function changeNpz(file: Buffer, change: Change): Buffer {
  const copy = Buffer.from(file);
  const directory = copy.lastIndexOf('PK\x01\x02');
  const array = copy.subarray(copy.indexOf('NUMPY') - 1, directory);
  change(array).copy(array);
  copy.writeUInt32LE(crc32(array), directory + 16);
  return copy;
}

/** In MCAP, a CRC of 0 is not checked. */
function changeMcap(file: Buffer, change: Change): Buffer {
  const [chunk, footer] = [6, 2];
  const copy = Buffer.from(file);
  for (let at = 8; at < copy.length - 8; at += 9 + copy.readUInt32LE(at + 1)) {
    if (copy[at] === chunk) copy.writeUInt32LE(0, at + 33);
    if (copy[at] === footer) copy.writeUInt32LE(0, at + 25);
  }
  return change(copy);
}

export async function loadSeeds(formats: typeof Formats): Promise<Seed[]> {
  const depth = (options?: Formats.ReadOptions) => async (bytes: Buffer) => {
    const { frames, frame } = await formats.openDepth(bytes, { ...limit, ...options });
    return Promise.all(Array.from({ length: Math.min(frames, MAX_FRAMES) }, (_, number) => frame(number)));
  };
  const color = async (bytes: Buffer) => [await formats.readColor(bytes, limit)];
  async function recording(bytes: Buffer): Promise<DepthMap[]> {
    const frames = [];
    for await (const frame of (await formats.openRecording(bytes, limit)).frames()) frames.push(frame);
    return frames;
  }
  const seeds: Seed[] = [];
  const add = (name: string, bytes: Uint8Array | string, parse: Seed['parse'], changeInside?: Seed['changeInside']) =>
    seeds.push({ name, bytes: Buffer.from(bytes), parse, changeInside });

  for (const name of readdirSync(FIXTURES).sort()) {
    const bytes = readFileSync(new URL(name, FIXTURES));
    const asDepth = depth({ channel: CHANNELS[name] });
    if (name.endsWith('.png')) add(name, bytes, asDepth, changePng);
    else if (name.endsWith('stored.npz')) add(name, bytes, asDepth, changeNpz);
    else if (name.endsWith('.mcap')) add(name, bytes, recording, changeMcap);
    else if (name.endsWith('.bag')) add(name, bytes, recording);
    else if (name.endsWith('.jpg')) add(name, bytes, color);
    else if (name !== 'dwaa.exr') add(name, bytes, asDepth);
    if (/^u8.*png$/.test(name)) add(`${name} as colour`, bytes, color, changePng);
  }

  const [integers, floats] = [pattern.u16, pattern.f32.map((value) => value / 100)].map((data) => ({
    width,
    height,
    data,
  }));
  add('pfm', await formats.writeDepth({ width: 3, height: 2, data: floats.data.subarray(0, 6) }, 'pfm'), depth());
  add('npy', await formats.writeDepth({ width: 3, height: 2, data: floats.data.subarray(0, 6) }, 'npy'), depth());
  add('plain pgm', 'P2\n# depth\n3 2\n1000\n0 1 2\n999 5 1000\n', depth());
  add('ppm', 'P6 2 1 255\naaabbb', depth());
  add('colmap', '2&1&1&abcdefgh', depth());
  add('csv', '# metres\n,0,1,2\n0,1.5,,nan\n1,"2",3e1,-4\n', depth());
  add('csv with semicolons', '\ufeff1,5;2;\r\n3;4,25;\r\n', depth());
  add('packed', readFileSync(new URL('colors.png', FIXTURES)), depth({ packing: 'terrarium' }), changePng);
  add('sintel', 'PIEH\x02\0\0\0\x01\0\0\0abcdefgh', depth());
  add('rvl', formats.encodeRvl(integers), async (bytes) => [formats.decodeRvl(bytes, { width, height })]);
  for (const map of [integers, floats]) {
    for (const compression of ['png', 'rvl'] as const) {
      const { format, data } = await formats.encodeCompressedDepth(map, { compression });
      const parse = async (bytes: Buffer) => [await formats.decodeCompressedDepth({ format, data: bytes }, limit)];
      add(format, data, parse, compression === 'png' ? changePng : undefined);
    }
  }
  const calibration = async (bytes: Buffer) => [formats.readCalibration(bytes, { height })];
  add('calibration', '# y up\n500 0 10\n0 501 17\n0 0 1\n1 0 0 0.5\n0 1 0 0\n0 0 1 0\n1 20\n', calibration);
  add('calibration in JSON', '{"K":[[5,0,1],[0,5,2],[0,0,1]],"t":[1,2,3],"near":1,"far":2}', calibration);
  return [...seeds, ...(await rosSeeds(formats, MAX_PIXELS))];
}
