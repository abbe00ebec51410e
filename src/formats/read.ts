// Reading depth. Every file goes through here: its frames are listed, one is chosen or all are read, and whatever it
// holds besides is reported.

import { checkBytes, mustBe } from '../checks.js';
import { sourceOf } from '../container/source.js';
import { EdgelError, invalidArgument } from '../errors.js';
import type { ByteSource, DepthMap, SampleType } from '../types.js';
import { depthOf } from './channels.js';
import { HEAD_BYTES, type Kind, kindOf } from './kinds.js';
import { checkReadOptions, type ReadOptions } from './options.js';
import { openRaw } from './raw.js';
import { Reading } from './reading.js';
import { chained, endedBy, type Stack } from './stack.js';
import { mapOfPlane, type Plane } from './stored.js';
import { FileView } from './view.js';
import { commonType, widened } from './widen.js';

/** A file of depth that is open. It holds nothing that needs closing. */
export interface DepthFile {
  /** How many frames it has: 1 for a single map. */
  frames: number;
  /** Reads a frame, counted from 0. All have one size and sample type. In order is quickest. */
  frame(number: number): Promise<DepthMap>;
}

/** The frames of a file, before they are given a sample type. */
export interface Planes extends Pick<Stack, 'count' | 'passesForOne'> {
  plane(number: number): Promise<Plane>;
}

const OPTIONS = ['raw', 'channel', 'packing', 'byteOrder', 'maxPixels', 'onWarning'];

/** Adds the files of the same kind and form that follow the first, as from `cat` or ffmpeg's image2pipe. */
async function withFollowers(first: Stack, kind: Kind, file: FileView, reading: Reading): Promise<Stack> {
  const parts = [{ count: first.count, open: async () => first }];
  let { end } = first;
  const whole = (): Stack => ({
    ...first,
    ...chained(parts),
    end,
    passesForOne: first.count === 1 || first.passesForOne,
  });
  try {
    while (end < file.size && kind.matches(await file.upTo(end, 16))) {
      const rest = file.part(end);
      const next = await kind.open(rest, reading).catch((error) => {
        // Such as a list of timestamps that np.save wrote after the maps.
        if (error instanceof EdgelError && error.code === 'unsupported') return undefined;
        throw error;
      });
      if (next?.form !== first.form) {
        reading.leaveOut(`a further ${kind.name}, which is not ${first.form} like the first`);
        break;
      }
      parts.push({ count: next.count, open: () => kind.open(rest, reading) });
      end += next.end;
    }
  } catch (error) {
    return endedBy(error, whole(), file.size);
  }
  return whole();
}

/** A little white space or a few zeros are padding. */
async function accountForRest(file: FileView, end: number, reading: Reading): Promise<void> {
  const rest = file.size - end;
  const isPadding = (byte: number) => byte === 0 || byte === 32 || (byte >= 9 && byte <= 13);
  if (rest <= 0 || (rest < 512 && (await file.read(end, rest)).every(isPadding))) return;
  reading.leaveOut(`${rest} ${rest === 1 ? 'byte' : 'bytes'} of trailing data`);
}

/** The one frame that the `channel` option names, if it does. `*` stands for all, where a channel's number follows. */
async function chosenFrame(stack: Stack, reading: Reading): Promise<number | undefined> {
  const { wanted } = reading;
  if (wanted === undefined || reading.take((step) => (step === '*' ? 0 : -1)) === 0) return undefined;
  if (stack.count === 1 && !/^\d+\//.test(wanted)) return undefined;
  if (/^\d+$/.test(wanted) && !stack.hasPages && (await stack.picture(0)).names.length > 1) return undefined;
  const index = reading.take((step) => (/^\d+$/.test(step) ? Number(step) : -1));
  if (index === undefined || index < stack.count) return index;
  throw invalidArgument(`The file has no frame "${index}"; the choices are "0" to "${stack.count - 1}"`);
}

async function openStack(source: ByteSource, reading: Reading): Promise<Stack> {
  const { raw, maxPixels } = reading.options;
  const unnamed = FileView.of(source, maxPixels);
  if (raw !== undefined) return openRaw(unnamed, raw, reading);
  if (source.size === 0) throw new EdgelError('truncated', 'The file is empty');
  const kind = kindOf(await unnamed.upTo(0, HEAD_BYTES));
  const file = unnamed.named(kind.name);
  const first = await kind.open(file, reading);
  const stack = kind.joins ? await withFollowers(first, kind, file, reading) : first;
  await accountForRest(file, stack.end, reading);
  return stack;
}

export async function openPlanes(source: ByteSource, options: ReadOptions): Promise<Planes> {
  checkReadOptions(options, OPTIONS);
  const reading = new Reading(options);
  const stack = await openStack(source, reading);
  const only = await chosenFrame(stack, reading);
  if (only !== undefined && stack.count > 1) reading.leaveOut(`all but one of its ${stack.count} frames`);
  return {
    count: only === undefined ? stack.count : 1,
    passesForOne: stack.passesForOne,
    async plane(number) {
      const plane = await depthOf(await stack.picture(only ?? number), reading);
      reading.settle();
      return plane;
    },
  };
}

/**
 * Opens a file that holds a map or a stack of them, and reads only the parts that it needs. It takes what `readDepth`
 * does, and a `raw` file may hold any number of frames.
 */
export async function openDepth(
  source: Uint8Array | ArrayBuffer | Blob | ByteSource,
  options: ReadOptions = {},
): Promise<DepthFile> {
  const { count, plane } = await openPlanes(sourceOf(source), options);
  let type: SampleType | undefined;
  async function frame(number: number): Promise<DepthMap> {
    mustBe(Number.isInteger(number) && number >= 0 && number < count, 'number', `from 0 to ${count - 1}`, number);
    const read = await plane(number);
    if (count === 1) return mapOfPlane(read);
    type ??= await commonType(read, count, plane);
    return widened(read, type);
  }
  // Readers keep their place in the file, so calls take turns.
  let turn: Promise<unknown> = Promise.resolve();
  return {
    frames: count,
    frame(number) {
      const map = turn.then(() => frame(number));
      turn = map.catch(() => {});
      return map;
    },
  };
}

/**
 * Reads a single map, in a format that is told from the bytes. Values come as stored, never rescaled. Other stored
 * types become the smallest sample type that holds every value exactly. `onWarning` is told of all that is left out.
 */
export async function readDepth(bytes: Uint8Array | ArrayBuffer, options: ReadOptions = {}): Promise<DepthMap> {
  const file = checkBytes(bytes);
  const { count, plane, passesForOne } = await openPlanes(sourceOf(file), options);
  if (count === 1) return mapOfPlane(await plane(0));
  if (passesForOne && options.onWarning) {
    const first = mapOfPlane(await plane(0));
    options.onWarning(`The file holds ${count} frames, and all but the first were left out. openDepth reads them all`);
    return first;
  }
  throw invalidArgument(
    options.raw
      ? `A raw frame takes ${file.length / count} bytes, but the file has ${file.length}, or ${count} frames`
      : `The file holds ${count} frames. Read them with openDepth, or choose one with the channel option: "0" to "${count - 1}"`,
  );
}
