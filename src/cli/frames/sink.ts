// Writes frames in other programs' formats: to one file, to a pipe, or to a file each.

import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { storedType } from '../../formats/write.js';
import { buffersOf } from '../../pool/messages.js';
import { inOrder, type Step } from '../../pool/order.js';
import type { DepthMap } from '../../types.js';
import { Failure, usage } from '../failure.js';
import type { SinkFlags } from '../flags/groups.js';
import { checkOutput, withOutput, writeOutput } from '../io/output.js';
import { extensionOf, namesFolder, statOf } from '../io/paths.js';
import { frameCounter } from '../progress.js';
import { type Relayed, replay } from '../threads/relay.js';
import { mapFor, scheduleFor } from '../threads/schedule.js';
import { counted, shapeOf } from '../words.js';
import { type FileTask, formatFor } from './file-of.js';
import { extensionFor, FORMATS, formatOfPath, isRawFormat } from './formats.js';
import { lostMetadata } from './lost-metadata.js';
import { writeNpyStack } from './npy-stack.js';
import { onlyFrame } from './source.js';
import { TIMESTAMP_LIST, timestampLine } from './timestamps.js';
import type { Frame, Listener, Source, Written } from './types.js';

type Flags = SinkFlags & { jobs?: number };

/** As in ffmpeg: %d, or %06d for six digits. */
const NUMBER_PATTERN = /%(?:0(\d\d?))?d/;
/** As `writeFolder` names them. */
const FRAME_NAME = /^\d{6,}\.\w+$/;

/** Refuses a flag that the format would ignore. */
export function checkSinkFlags(flags: SinkFlags): void {
  const owners = { chroma: 'yuv', range: 'preview' } as const;
  for (const [flag, owner] of Object.entries(owners)) {
    if (flag in flags && flags.format !== owner) throw usage(`--${flag} is for --format ${owner}`);
  }
  for (const flag of ['scale', 'type']) {
    if (flag in flags && (flags.format === 'ply' || flags.format === 'preview')) {
      throw usage(`--${flag} does not apply to --format ${flags.format}`);
    }
  }
}

/** The type that the format stores, and what it has no place for. Pictures and point clouds are not meant to be read back as maps. */
function asStored(first: DepthMap | undefined, flags: SinkFlags): Partial<Written> {
  const format = first && formatFor(first, flags);
  if (!first || !format || format === 'ply' || format === 'preview') return {};
  const stored = storedType(first, format === 'yuv' ? 'raw' : format, flags);
  return {
    type: stored,
    metadataFlags: lostMetadata(first, stored, flags) || undefined,
    lostTimestamps: first.timestamp !== undefined,
  };
}

/** Where each frame's bytes go: to a file of its own, of which several are written at once, or after one another. */
type Destination = { pathOf(frame: Frame): string | Promise<string> } | { append(bytes: Uint8Array): Promise<unknown> };

/** Turns the frames into their format on all threads, and counts what is written. */
async function eachFrame(source: Source, destination: Destination, flags: Flags, listener: Listener): Promise<Written> {
  // Bare samples take longer to send to a thread than to write.
  const isBare = isRawFormat(flags.format) || flags.format === 'npy';
  const schedule = await scheduleFor(flags, isBare || source.still ? 1 : source.count);
  const written: Written = { frames: 0, bytes: 0 };
  const progress = frameCounter(source.count, flags);
  const saving = new Set<Promise<unknown>>();
  async function save(path: string, bytes: Uint8Array): Promise<void> {
    const saved = writeOutput(path, bytes, flags);
    saving.add(saved);
    await saved.finally(() => saving.delete(saved));
  }

  async function* steps(): AsyncGenerator<Step<Relayed<Uint8Array>>> {
    for await (const frame of source.frames) {
      const { map, camera } = frame;
      written.first ??= map;
      if ('append' in destination && isRawFormat(flags.format) && shapeOf(map) !== shapeOf(written.first)) {
        const change = `frame ${frame.number} is ${shapeOf(map)}, after frames of ${shapeOf(written.first)}`;
        throw new Failure(`${change}; raw frames cannot say so, so write them to a folder, or pick some with --frames`);
      }
      const path = 'pathOf' in destination ? await destination.pathOf(frame) : undefined;
      const task: FileTask = {
        map: mapFor(schedule, map),
        camera,
        flags,
        photo: flags.format === 'ply' ? frame.color?.() : undefined,
      };
      yield {
        bytes: map.data.byteLength,
        async start(on, signal) {
          const file = await on.run<Relayed<Uint8Array>>('formatFrame', task, {
            transfer: buffersOf(task.map),
            signal,
          });
          if (path !== undefined && 'result' in file && !signal?.aborted) await save(path, file.result);
          return file;
        },
      };
    }
  }

  try {
    for await (const file of inOrder(steps(), schedule)) {
      const bytes = replay(file, listener);
      if ('append' in destination) await destination.append(bytes);
      written.frames++;
      written.bytes += bytes.length;
      progress();
    }
  } finally {
    await Promise.allSettled(saving);
  }
  return { ...written, ...asStored(written.first, flags) };
}

/** Files are named by their frames' numbers. Any timestamps go in a list beside them. */
export async function writeFolder(source: Source, folder: string, flags: Flags, listener: Listener) {
  const digits = Math.max(6, String(source.count ?? 0).length);
  const times: string[] = [];
  const list = join(folder, TIMESTAMP_LIST);
  async function pathOf(frame: Frame): Promise<string> {
    const name = String(frame.number).padStart(digits, '0') + extensionFor(formatFor(frame.map, flags));
    if (frame.map.timestamp !== undefined) {
      if (times.length === 0) await checkOutput(list, flags);
      times.push(timestampLine(frame.map.timestamp, name));
    }
    return join(folder, name);
  }
  const written = await eachFrame(source, { pathOf }, flags, listener);
  if (times.length > 0) await writeOutput(list, Buffer.from(times.join('')), flags);
  const others =
    (await readdir(folder).catch(() => [])).filter((name) => FRAME_NAME.test(name)).length - written.frames;
  if (others > 0) listener.warn(`it also holds ${counted(others, 'frame')} from before`, folder);
  if (times.length === 0 && (await statOf(list))) listener.warn('it is from before, and not of these frames', list);
  return { ...written, lostTimestamps: false };
}

/** Raw frames follow one another in a file, NumPy's are stacked, and frames of any format follow in a pipe. */
export async function writeFile(source: Source, path: string, flags: Flags, listener: Listener): Promise<Written> {
  if (path !== '-' && flags.format === 'npy' && !source.still) {
    return writeNpyStack(path, { ...flags, count: source.count }, (append) =>
      eachFrame(source, { append }, flags, listener),
    );
  }
  if (path !== '-' && !isRawFormat(flags.format)) {
    const frame = await onlyFrame(
      source,
      'write them to a folder, a .npy stack or a .raw file, or pick one with --frames',
    );
    return eachFrame({ ...source, count: 1, frames: [frame] }, { pathOf: () => path }, flags, listener);
  }
  let written: Written = { frames: 0, bytes: 0 };
  await withOutput(path, { force: flags.force }, async (append) => {
    written = await eachFrame(source, { append }, flags, listener);
  });
  return written;
}

/** Tells from the path whether it is a folder, a pattern, a pipe or a file, and in which format. */
export async function writeFrames(source: Source, path: string, given: Flags, listener: Listener) {
  const isBare =
    !extensionOf(path) && !isRawFormat(given.format) && !NUMBER_PATTERN.test(path) && !(await statOf(path));
  const isFolder = (await namesFolder(path)) || (!source.still && path !== '-' && isBare);
  const piped = path === '-' && !source.still ? 'raw' : undefined;
  const format = given.format ?? (isFolder ? undefined : (formatOfPath(path) ?? piped));
  if (!format && !isFolder && path !== '-') {
    throw usage(`the name ${path} does not tell a format; add --format with one of ${FORMATS.join(', ')}`);
  }
  const flags = { ...given, format };
  checkSinkFlags(flags);
  if (isFolder) return writeFolder(source, path, flags, listener);
  if (source.still || !NUMBER_PATTERN.test(path)) return writeFile(source, path, flags, listener);
  const pathOf = ({ number }: Frame) =>
    path.replace(NUMBER_PATTERN, (_, digits = 0) => String(number).padStart(Number(digits), '0'));
  return eachFrame(source, { pathOf }, flags, listener);
}
