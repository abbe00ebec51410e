// Rivals that are programs, each on one thread. Their times leave out the time that they take to start.

import { readFileSync, statSync } from 'node:fs';
import { devNull } from 'node:os';
import { basename } from 'node:path';
import { lazy } from '../../src/runtime/library.js';
import { bytesOf } from '../../src/samples.js';
import type { DepthMap, Samples } from '../../src/types.js';
import type { Contender, Rival, Trial } from '../support/contender.js';
import { tiled } from '../support/inputs.js';
import { isInstalled, runProgram, scratchFile } from '../support/programs.js';
import { attempt, type Job } from '../support/race.js';

/** Words with spaces between them. Its files are in the scratch folder, and have plain names. */
type Command = string;

interface Recipe {
  name: string;
  programs: string[];
  /** Of the uncoded file and of the stream. */
  extensions: [plain: string, coded: string];
  /** Whether streams can follow one another in a file, which lets a decoder be timed on many at one start. */
  concatenates: boolean;
  pack(frames: DepthMap[]): Uint8Array;
  unpack(file: Buffer, frames: DepthMap[]): Samples;
  encode(map: DepthMap, setting: number, from: string, to: string): Command;
  decode(map: DepthMap, from: string, to: string): Command;
}

export type NativeRival = Contender & Rival;

/** A decoder is too quick to time on one frame beside its start. */
const DECODED_COPIES = 48;
const LEAST_SIZE = { width: 64, height: 64 };

function execute(command: Command): void {
  const [program, ...args] = command.split(' ');
  runProgram(program, args);
}

function rival(recipe: Recipe): NativeRival {
  const [plain, coded] = recipe.extensions;
  function prepare(frames: DepthMap[], setting: number) {
    const [source, stream, output] = [scratchFile(plain, recipe.pack(frames)), scratchFile(coded), scratchFile(plain)];
    const encode = () => execute(recipe.encode(frames[0], setting, basename(source), basename(stream)));
    const decoder = (from: string, to: string) => () => execute(recipe.decode(frames[0], basename(from), to));
    return { stream, output, encode, decoder };
  }
  async function trialOnFrames(frames: DepthMap[], setting: number): Promise<Trial> {
    const { stream, output, encode, decoder } = prepare(frames, setting);
    const [, encoding] = await attempt(encode);
    decoder(stream, basename(output))();
    const idle = lazy(() => {
      const least = prepare([tiled(frames[0], LEAST_SIZE)], setting);
      least.encode();
      return least;
    });
    const copies = recipe.concatenates ? Math.ceil(DECODED_COPIES / frames.length) : 1;
    const repeated = scratchFile(coded, Buffer.concat(Array(copies).fill(readFileSync(stream))));
    const sink = recipe.concatenates ? devNull : basename(output);
    const decode: Job = { run: decoder(repeated, sink), copies, startUp: () => idle().decoder(idle().stream, sink) };
    return {
      bytes: statSync(stream).size,
      copy: recipe.unpack(readFileSync(output), frames),
      encode: { ...encoding, startUp: () => idle().encode },
      decode,
    };
  }
  return {
    name: recipe.name,
    installed: () => recipe.programs.every(isInstalled),
    trial: (map, setting) => trialOnFrames([map], setting),
    trialOnFrames,
  };
}

const dimensions = ({ width, height }: DepthMap) => `${width}x${height}`;
const isDeep = ({ data }: DepthMap) => data instanceof Uint16Array;

/** Little-endian samples of the map's type. */
const samplesOf = (bytes: Uint8Array, map: DepthMap): Samples =>
  isDeep(map) ? new Uint16Array(Uint8Array.from(bytes).buffer) : bytes;

const raw = {
  pack: (frames: DepthMap[]) => Buffer.concat(frames.map(({ data }) => bytesOf(data))),
  unpack: (file: Buffer, [map]: DepthMap[]) => samplesOf(file, map),
};

const pgm = {
  pack([map]: DepthMap[]) {
    const samples = raw.pack([map]);
    const header = `P5\n${map.width} ${map.height}\n${isDeep(map) ? 65535 : 255}\n`;
    return Buffer.concat([Buffer.from(header), isDeep(map) ? samples.swap16() : samples]);
  },
  unpack(file: Buffer, [map]: DepthMap[]) {
    const samples = file.subarray(-map.data.byteLength);
    return samplesOf(isDeep(map) ? samples.swap16() : samples, map);
  },
};

const greyOf = (map: DepthMap) => `-f rawvideo -pix_fmt ${isDeep(map) ? 'gray16le' : 'gray'}`;

const ffmpeg = (before: string, from: string, after: string, to: string): Command =>
  `ffmpeg -v error -y -threads 1 ${before} -i ${from} -threads 1 ${after} ${to}`;

/** The setting is the quantiser, from 0 to 63. */
export const libaom = (speed: number, usage: 'good' | 'allintra' = 'good'): NativeRival =>
  rival({
    name: `AV1, libaom ${usage === 'good' ? '' : 'all-intra '}cpu-used ${speed} and dav1d`,
    programs: ['aomenc', 'dav1d'],
    extensions: ['.yuv', '.obu'],
    concatenates: true,
    // Both programs want chroma planes, even for a monochrome stream.
    pack: ([{ width, height, data }]) =>
      Buffer.concat([bytesOf(data), Buffer.alloc(2 * ((width + 1) >> 1) * ((height + 1) >> 1), 128)]),
    unpack: (file, [{ data }]) => file.subarray(0, data.length),
    encode: ({ width, height }, level, from, to) =>
      `aomenc -q --${usage} --obu --monochrome --threads=1 --passes=1 --limit=1 --cpu-used=${speed} --tune=psnr ` +
      `--end-usage=q --cq-level=${level} -w ${width} -h ${height} -o ${to} ${from}`,
    decode: (_, from, to) => `dav1d -q --threads 1 --demuxer section5 --muxer yuv -i ${from} -o ${to}`,
  });

/** The mode that libaom has for still pictures, at the speed that AVIF encoders default to. */
export const libaomStill = libaom(6, 'allintra');

/** The setting is the quantiser, from 0 to 51. Like edgel, it refers only to the past. */
export const x265 = rival({
  name: 'HEVC, x265 medium and ffmpeg',
  programs: ['x265', 'ffmpeg'],
  extensions: ['.yuv', '.hevc'],
  concatenates: true,
  ...raw,
  encode: (map, quantizer, from, to) =>
    `x265 --log-level error --no-progress --no-info --pools none --frame-threads 1 --preset medium --tune psnr ` +
    `--bframes 0 --qp ${quantizer} --range full --fps 30 --input-csp i400 ` +
    `--input-res ${dimensions(map)} --input ${from} --output ${to}`,
  decode: (map, from, to) => ffmpeg('-f hevc', from, `-vsync passthrough ${greyOf(map)}`, to),
});

/** The setting is the distance, with 0 for lossless. */
export const jpegXl = (effort: number): NativeRival =>
  rival({
    name: `JPEG XL, cjxl effort ${effort}`,
    programs: ['cjxl', 'djxl'],
    extensions: ['.pgm', '.jxl'],
    concatenates: false,
    ...pgm,
    encode: (_, distance, from, to) => `cjxl --quiet --num_threads=0 -e ${effort} -d ${distance} ${from} ${to}`,
    decode: (_, from, to) => `djxl --quiet --num_threads=0 ${from} ${to}`,
  });

/** Says which rivals are missing, and returns the others. */
export function installed<Kind extends Rival>(...rivals: Kind[]): Kind[] {
  const present = rivals.filter((rival) => rival.installed());
  for (const { name } of rivals.filter((rival) => !present.includes(rival))) console.log(`Not installed: ${name}.\n`);
  return present;
}
