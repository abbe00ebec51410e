// Opens any input as frames: a map in any format, an .edgl file, a folder, raw video, or a ROS recording.

import { join } from 'node:path';
import { isColmap } from '../../formats/colmap.js';
import { hasMagic } from '../../formats/cursor.js';
import { isRecording } from '../../formats/index.js';
import { isVideo, videoRefusal } from '../../formats/ways-out.js';
import { limitGarbage } from '../../pool/garbage.js';
import { about, Failure, naming, usage } from '../failure.js';
import type { MetadataFlags } from '../flags/groups.js';
import type { SequenceFlags } from '../flags/sequence.js';
import { type Input, inputName, withInput } from '../io/input.js';
import { protect } from '../io/originals.js';
import { extensionOf, namesFolder } from '../io/paths.js';
import { calibrator } from './calibration.js';
import { edgelSource, isEdgel } from './edgel.js';
import { EDGEL_EXTENSION, MAP_EXTENSIONS, RAW_EXTENSIONS, ROS_EXTENSIONS } from './formats.js';
import { within } from './range.js';
import { rawSource } from './raw.js';
import { readFiles } from './read-files.js';
import { bagSource, recordingSource } from './ros.js';
import { type Spool, withSpool } from './spool.js';
import { folderTypeOf, type StackOptions, stackSource } from './stack.js';
import { duringTimes } from './times.js';
import { timesOfFolder } from './timestamps.js';
import type { Frame, Listener, Source } from './types.js';
import { onceEach, shellWord, warnOfIdleHoleValue } from './warnings.js';

export interface SourceOptions extends StackOptions, SequenceFlags {
  /** For `decode`: anything else is refused. */
  edgelOnly?: boolean;
  /** For `encode`: a folder's own list of timestamps is used, if it has one. */
  findTimestamps?: boolean;
}

/** Flags go before what the frame says. A unit takes the place of whichever unit there was. */
function withMetadata(frame: Frame, flags: MetadataFlags): Frame {
  const { invalid, metersPerUnit, inverseDepth, disparityScale } = flags;
  const hasOtherUnit = metersPerUnit !== undefined || disparityScale !== undefined;
  const camera = flags.camera ? { ...frame.camera, ...flags.camera } : frame.camera;
  const map = {
    ...frame.map,
    ...((hasOtherUnit || inverseDepth) && { metersPerUnit, inverseDepth, disparityScale }),
    ...(invalid !== undefined && { invalid: invalid === 'none' ? null : invalid }),
    ...(camera && { camera: { fx: camera.fx, fy: camera.fy, cx: camera.cx, cy: camera.cy } }),
  };
  return { ...frame, map, camera };
}

/** `spool` is for a pipe in a format that is not read from front to back. */
async function fileSource(
  path: string,
  input: Input,
  spool: Spool,
  options: SourceOptions,
  listener: Listener,
): Promise<Source> {
  const { raw } = options;
  const extension = extensionOf(path);
  // Raw samples can start with any bytes, so here the name decides. `compare` reads one raw file and one that is not.
  if (raw && ![EDGEL_EXTENSION, ...MAP_EXTENSIONS, ...ROS_EXTENSIONS].includes(extension)) {
    return rawSource(input, raw, options, listener);
  }
  if (options.edgelOnly || extension === EDGEL_EXTENSION || isEdgel(input.head)) {
    return edgelSource(input, options, listener);
  }
  if (isRecording(input.head)) return recordingSource(path, input, options, listener);
  if (isVideo(input.head)) {
    throw new Failure(
      videoRefusal(path === '-' ? path : shellWord(path)).replace(/^The/, 'the'),
      undefined,
      'unsupported',
    );
  }
  // COLMAP's maps are saved as .bin, and so is the data of a compressedDepth message, a PNG after 12 bytes.
  if (RAW_EXTENSIONS.includes(extension) && !isColmap(input.head) && !hasMagic(input.head, '\x89PNG', 12)) {
    throw usage(`${path} has no header to tell its size by; give that with --raw, such as --raw 640x480:u16`);
  }
  if (!input.file) for await (const chunk of input.chunks()) await spool.write(chunk);
  return stackSource(input.file ?? spool, options, listener);
}

/** Their sample type never depends on their values. */
const FIXED_TYPE_EXTENSIONS = ['.png', '.apng', '.pgm', '.pfm', '.dpt', EDGEL_EXTENSION];

async function folderSource(folder: string, options: SourceOptions, listener: Listener): Promise<Source> {
  const files = await (await import('./folder.js')).framesIn(folder, options, listener);
  // Before any is read, since an early frame's output could have a later frame's name.
  for (const file of files) await protect(join(folder, file));
  const { start, end, count } = within(options.frames, files.length);
  const paths = files.slice(start, end).map((name) => join(folder, name));
  const findTimestamps = options.findTimestamps || options.time !== undefined;
  const times = await timesOfFolder({ folder, files, range: { start, end } }, { ...options, findTimestamps }, listener);
  const { raw, channel, packing, byteOrder, maxPixels, partial, timeout, jobs } = options;
  const hasFixedType = raw || FIXED_TYPE_EXTENSIONS.includes(extensionOf(paths[0]));
  const folderType = hasFixedType ? undefined : await folderTypeOf(paths, options);
  const fileOptions = { raw, channel, packing, byteOrder, maxPixels, partial, timeout, jobs, folderType };
  let size = 0;
  async function* frames(): AsyncGenerator<Frame> {
    let i = 0;
    for await (const { map, file, size: bytes } of readFiles(paths, fileOptions, onceEach(listener))) {
      size += bytes;
      yield { map: { ...map, ...(times.length > 0 && { timestamp: times[i] }) }, number: start + i++, file };
    }
  }
  return { still: false, count, frames: frames(), size: () => size };
}

/** Gives the frames what the flags say of them, and their failures the input's name. */
function described(path: string, source: Source, options: SourceOptions, listener: Listener): Source {
  const { fps } = options;
  async function* frames(): AsyncGenerator<Frame> {
    try {
      const calibrate = await calibrator(path, options, listener);
      for await (const read of source.frames) {
        const frame = withMetadata(await calibrate(read), options);
        warnOfIdleHoleValue(frame.map, options, listener);
        if (fps && !source.still) frame.map.timestamp = BigInt(Math.round((1e9 * frame.number) / fps));
        yield frame;
        if (!source.still) limitGarbage();
      }
    } catch (error) {
      throw naming(inputName(path), error);
    }
  }
  return duringTimes({ ...source, frames: frames() }, options);
}

/** The input stays open for as long as `work` takes. */
export async function withSource<Result>(
  path: string,
  options: SourceOptions,
  listener: Listener,
  work: (source: Source) => Promise<Result>,
): Promise<Result> {
  const name = inputName(path);
  const bag = await about(name, () => bagSource(path, options, listener));
  if (bag) return about(name, () => work(described(path, bag, options, listener)));
  if (await namesFolder(path)) {
    return about(name, async () =>
      work(described(path, await folderSource(path, options, listener), options, listener)),
    );
  }
  if (options.timestamps !== undefined) throw usage('--timestamps is for a folder of frames');
  const named: Listener = {
    warn: (message) => listener.warn(message, name),
    damaged: (message) => listener.damaged(message, name),
  };
  return withInput(path, (input) =>
    withSpool(async (spool) =>
      work(described(path, await fileSource(path, input, spool, options, named), options, named)),
    ),
  );
}

/** `remedy` follows the complaint about several frames. */
export async function onlyFrame(source: Source, remedy = 'take one out with edgel convert --frames'): Promise<Frame> {
  let only: Frame | undefined;
  for await (const frame of source.frames) {
    if (only) throw new Failure(`it holds several frames; ${remedy}`);
    only = frame;
  }
  if (!only) throw new Failure('it holds no whole frame');
  return only;
}
