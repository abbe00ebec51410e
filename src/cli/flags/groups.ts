// Flags that several commands share. Each group has a heading in `--help`, and a type for what it parses to.

import { type Command, Option } from 'commander';
import type { ByteOrder, Chroma, Packing, RawLayout } from '../../formats/index.js';
import { PACKINGS } from '../../formats/packing.js';
import type { Metadata, SampleType } from '../../types.js';
import { FORMATS, type Format } from '../frames/formats.js';
import * as values from './values.js';

/** A flag that takes a value through one of the parsers in values.ts. */
export const valued = <Value>(flags: string, help: string, parse: (text: string) => Value): Option =>
  new Option(flags, help).argParser((text) => parse(text));

/** A flag that takes one of some words, in any case. */
export function choice(flags: string, help: string, choices: readonly string[]): Option {
  const option = new Option(flags, help).choices(choices);
  const check = option.parseArg as (text: string) => string;
  return option.argParser((text) => check(values.plain(text)));
}

export function addGroup(command: Command, heading: string, options: Option[]): void {
  for (const option of options) command.addOption(option.helpGroup(`${heading}:`));
}

export const forceFlag = (): Option => new Option('-f, --force', 'replace outputs that are already there');

export const quietFlag = (): Option => new Option('-q, --quiet', 'print only warnings and errors');

export interface OutputFlags {
  output?: string;
  force?: boolean;
  quiet?: boolean;
  json?: boolean;
}

export interface MetadataFlags extends Omit<Metadata, 'invalid' | 'timestamp'> {
  invalid?: number | 'none';
  calibration?: string;
}

export function addMetadataFlags(command: Command): void {
  const units = ['metersPerUnit', 'inverseDepth', 'disparityScale'];
  const unit = (option: Option) => option.conflicts(units.filter((name) => name !== option.attributeName()));
  addGroup(command, 'What the samples mean', [
    valued(
      '--invalid <value>',
      'the value that marks a hole, or none (default: 0, but none at 8 bits)',
      values.holeValue,
    ),
    unit(valued('--meters-per-unit <length>', 'they are distances: 1mm, 0.001 or 1/5000', values.unitLength)),
    unit(valued('--inverse-depth <near,far>', 'they are linear in 1/z, with 0 at far', values.nearAndFar)),
    unit(valued('--disparity-scale <pixels>', 'they are disparities, of this many pixels a unit', values.nonZero)),
    valued('--camera <fx,fy,cx,cy>', 'pinhole intrinsics, in pixels', values.camera),
    new Option(
      '--calibration <file>',
      'the camera, as ROS, OpenCV, COLMAP and others write it; file#name picks one of several',
    ),
  ]);
}

export interface SourceFlags extends MetadataFlags {
  raw?: RawLayout;
  channel?: string;
  packing?: Packing;
  byteOrder?: ByteOrder;
  topic?: string;
  cameraTopic?: string;
  include?: string[];
  frames?: values.FrameRange;
  partial?: boolean;
  maxPixels?: number;
  fps?: number;
  timestamps?: string;
}

const partialFlag = (): Option => new Option('--partial', 'accept a cut-off or damaged input, and take what it holds');

const maxPixelsFlag = (): Option =>
  valued('--max-pixels <count>', 'refuse larger frames (default: 33554432)', values.count);

const fileFlags = (): Option[] => [
  valued('--raw <size:type>', 'the input has no header: 640x480:u16, or 1024x768:yuv420p', values.rawLayout),
  new Option('--channel <name>', 'the array, frame or channel, where a file holds several'),
  choice('--packing <name>', 'how depth is packed into the colours of a picture', PACKINGS),
  choice('--byte-order <order>', 'of raw or 16-bit PGM input', ['little', 'big']),
];

/** For a single map, in any format. */
export const mapFlags = (): Option[] => [...fileFlags(), partialFlag(), maxPixelsFlag()];

/** For .edgl files, and for anything with frames. */
export const streamFlags = (): Option[] => [
  valued('--frames <range>', 'only these, counted from 0: 9000, 0-99 or 100-', values.frameRange),
  partialFlag(),
  new Option('--include <glob>', "the files of a folder to take, such as '*.depth.png'; repeatable").argParser(
    values.collect,
  ),
  maxPixelsFlag(),
];

export function addSourceFlags(command: Command): void {
  addGroup(command, 'Reading', [
    ...fileFlags(),
    new Option('--topic <name>', 'of a ROS recording (default: its only depth topic)'),
    new Option('--camera-topic <name>', 'its camera info (default: the one that belongs to the depth topic)'),
    ...streamFlags(),
  ]);
}

export interface SinkFlags extends OutputFlags {
  format?: Format;
  scale?: number;
  type?: SampleType;
  chroma?: Chroma;
  range?: [number, number];
  baseline?: number;
}

export const sinkFlags = (): Option[] => [
  choice('--format <name>', "instead of the output's extension; preview is a false-colour PNG", FORMATS),
  valued('--scale <factor>', 'multiply the samples and allow rounding, as floats need for PNG', values.positive),
  valued('--type <type>', 'store the samples as u8, u16, f32 or f64', values.sampleType),
  choice('--chroma <layout>', 'of YUV output (default: 420)', ['400', '420', '422', '444']),
  valued(
    '--range <low,high>',
    "the samples at the ends of a preview's colours (default: each frame's)",
    values.interval,
  ),
  baselineFlag(),
];

export const baselineFlag = (): Option =>
  valued(
    '--baseline <distance>',
    'between the stereo cameras, to turn disparity into distance or back',
    values.unitLength,
  );

export interface BatchFlags extends OutputFlags {
  recursive?: boolean;
  jobs?: number;
  shard?: values.Shard;
  include?: string[];
}

export const batchFlags = (): Option[] => [
  new Option('-r, --recursive', 'mirror a tree, file by file; run it again to resume'),
  valued('-j, --jobs <count>', 'worker threads (default: one for each core)', values.count),
  valued('--shard <K/N>', 'do only part K of N, which is the same on every machine', values.shard),
];

export const jsonFlag = (): Option =>
  new Option('--json', 'report on standard output, as a line of JSON for each file');
