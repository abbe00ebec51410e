// The frames of an array whose values lie one after another, in a file or in a compressed stream.

import type { NumberArray, ReadFrame } from './array.js';

/** An array up to this size is read whole, so that its checksum is checked before any frame is given. */
const SMALL_BYTES = 2 ** 24;
/** What is held of an array whose frames cannot be read one by one. */
const SLAB_BYTES = 2 ** 26;

export interface LinearSource {
  read(offset: number, length: number): Promise<Uint8Array>;
  /** Checks the checksum, which takes reading to the end. */
  verify?(): Promise<void>;
}

interface Extent {
  start: number;
  count: number;
  frameBytes: number;
  valueBytes: number;
}

/** Keeps the last run of `length` frames that `load` gave. */
export function inSlabs(length: number, frameBytes: number, load: (first: number) => Promise<Uint8Array>): ReadFrame {
  let slab: { first: number; bytes: Uint8Array } | undefined;
  return async (index) => {
    const first = index - (index % length);
    if (slab?.first !== first) {
      slab = undefined;
      slab = { first, bytes: await load(first) };
    }
    return slab.bytes.subarray((index - first) * frameBytes, (index - first + 1) * frameBytes);
  };
}

function framesInTurn(source: LinearSource, { start, count, frameBytes }: Extent): ReadFrame {
  const length = source.verify && count * frameBytes <= SMALL_BYTES ? count : 1;
  return inSlabs(length, frameBytes, async (first) => {
    const bytes = await source.read(start + first * frameBytes, length * frameBytes);
    if (first + length === count) await source.verify?.();
    return bytes;
  });
}

/** In Fortran's order, each pixel has its values for all frames together, so a slab takes a pass over the array. */
function framesWithinPixels(source: LinearSource, { start, count, frameBytes, valueBytes }: Extent): ReadFrame {
  const length = Math.min(count, Math.ceil(SLAB_BYTES / frameBytes));
  const values = (count * frameBytes) / valueBytes;
  const pieceValues = 2 ** 18;
  return inSlabs(length, frameBytes, async (first) => {
    const slab = new Uint8Array(length * frameBytes);
    for (let done = 0; done < values; done += pieceValues) {
      const piece = await source.read(start + done * valueBytes, Math.min(pieceValues, values - done) * valueBytes);
      for (let pixel = Math.floor(done / count); pixel * count < done + pieceValues; pixel++) {
        const base = pixel * count - done;
        const stop = Math.min(first + length, count, piece.length / valueBytes - base);
        for (let frame = Math.max(first, -base); frame < stop; frame++) {
          const [from, to] = [(base + frame) * valueBytes, (frame - first) * frameBytes + pixel * valueBytes];
          for (let byte = 0; byte < valueBytes; byte++) slab[to + byte] = piece[from + byte];
        }
      }
    }
    await source.verify?.();
    return slab;
  });
}

/** The `open` of an array that starts at `start`. */
export function linearFrames(
  source: LinearSource,
  { start, valueBytes, framesAreFastest }: { start: number; valueBytes: number; framesAreFastest: boolean },
): NumberArray['open'] {
  return ({ count, frameBytes }) =>
    (framesAreFastest && count > 1 ? framesWithinPixels : framesInTurn)(source, {
      start,
      count,
      frameBytes,
      valueBytes,
    });
}
