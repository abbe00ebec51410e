// Arrays of numbers with any number of axes, as NumPy, HDF5 and MATLAB hold them, and how they become frames.

import type { ByteOrder } from '../cursor.js';
import { checkClaim, checkInflatedSize, unsupported } from '../errors.js';
import type { Reading } from '../reading.js';
import { channelNames, formOf, layered, type Stack } from '../stack.js';
import { type StoredType, storedBytes } from '../stored.js';

/** A longer axis is never taken for channels. */
const MAX_CHANNELS = 4;

/** Gives all values at one index of the frames' axis, in their stored order. */
export type ReadFrame = (index: number) => Promise<Uint8Array>;

export interface NumberArray {
  /** As its own program shows it. */
  shape: number[];
  type: StoredType;
  order: ByteOrder;
  /** Whether the first axis is the one that changes fastest. */
  isColumnMajor: boolean;
  /** MATLAB's axes are rows, columns, channels and frames. Other programs put frames first. */
  isMatlab?: boolean;
  /** `axis` is that of the frames, or undefined for a single map. */
  open(frames: { axis?: number; count: number; frameBytes: number }): ReadFrame | Promise<ReadFrame>;
}

/** Indices into a shape. */
interface Axes {
  rows: number;
  columns: number;
  channels?: number;
  frames?: number;
}

function matlabAxes({ shape, type }: NumberArray): Axes | undefined {
  const further = [...shape.keys()].filter((axis) => axis >= 2 && shape[axis] > 1);
  const [third, fourth] = further;
  if (further.length === 2 && shape[third] <= MAX_CHANNELS)
    return { rows: 0, columns: 1, channels: third, frames: fourth };
  if (further.length > 1) return undefined;
  const isPhoto = type === 'u8' && third === 2 && shape[third] === 3;
  return { rows: 0, columns: 1, [isPhoto ? 'channels' : 'frames']: third };
}

/** Networks add axes of length 1, which mean nothing. Channels come last, or as in PyTorch after the frames. */
function numpyAxes({ shape }: NumberArray): Axes | undefined {
  const axes = [...shape.keys()];
  const isIdle = (axis: number) => shape[axis] === 1;
  if (axes.length > 2 && isIdle(shape.length - 1)) axes.pop();
  while (axes.length > 2 && isIdle(axes[0])) axes.shift();
  while (axes.length > 3 && axes.some(isIdle)) axes.splice(axes.findIndex(isIdle), 1);
  const [a, b, c, d] = axes;
  const isFew = (axis: number) => shape[axis] <= MAX_CHANNELS;
  if (axes.length === 2) return { rows: a, columns: b };
  if (axes.length === 3) return isFew(c) ? { rows: a, columns: b, channels: c } : { frames: a, rows: b, columns: c };
  if (axes.length === 4 && isFew(d)) return { frames: a, rows: b, columns: c, channels: d };
  if (axes.length === 4 && isFew(b)) return { frames: a, channels: b, rows: c, columns: d };
  return undefined;
}

function axesOf(array: NumberArray): Axes | undefined {
  if (array.shape.length < 2 || array.shape.includes(0)) return undefined;
  return array.isMatlab ? matlabAxes(array) : numpyAxes(array);
}

/** The shorter side of the array's maps, or 0 if it has no shape for them. */
export function shorterSide(array: NumberArray): number {
  const axes = axesOf(array);
  return axes ? Math.min(array.shape[axes.rows], array.shape[axes.columns]) : 0;
}

export const product = (lengths: readonly number[]): number => lengths.reduce((a, b) => a * b, 1);

export async function stackOfArray(array: NumberArray, file: string, reading: Reading): Promise<Omit<Stack, 'end'>> {
  const { shape, type, order, isColumnMajor } = array;
  const axes = axesOf(array);
  if (!axes) throw unsupported(`The array has the shape (${shape.join(', ')}), and a map has rows and columns`);
  const lengthOf = (axis?: number) => (axis === undefined ? 1 : shape[axis]);
  const [width, height, channels, count] = [axes.columns, axes.rows, axes.channels, axes.frames].map(lengthOf);
  checkClaim(file, width, height, reading.options.maxPixels);
  const frameShape = shape.map((length, axis) => (axis === axes.frames ? 1 : length));
  const frameBytes = product(frameShape) * storedBytes(type);
  checkInflatedSize(file, frameBytes, reading.options.maxPixels);
  if (!Number.isSafeInteger(count * frameBytes)) throw unsupported(`The array claims ${count} frames`);
  if (!array.isMatlab && 8 * width <= Math.min(count, height)) {
    reading.warn(
      `The array of shape (${shape.join(', ')}) was read as ${count} frames. If they are its last axis, move that first`,
    );
  }
  const stepOf = (axis = 0) =>
    storedBytes(type) * product(isColumnMajor ? frameShape.slice(0, axis) : frameShape.slice(axis + 1));
  const layout = { width, height, type, order, rowStep: stepOf(axes.rows), columnStep: stepOf(axes.columns) };
  const names = channelNames(channels);
  const read = await array.open({ axis: axes.frames, count, frameBytes });
  return {
    count,
    form: formOf(layout, channels),
    picture: async (index) => layered(await read(index), layout, names, stepOf(axes.channels)),
  };
}
