// Samples become ranks: small integers that are 0 at holes, and close together where the samples are.

import type { Pointer } from '../../runtime/engine.js';
import { type ExactFrame, INTEGERS, SPARE_BYTES } from './frame.js';

/** A palette with more pixels for each entry is cheap to list, and gains from leaving unused cells out. */
const PIXELS_PER_LISTED_CELL = 100;
/** Entries off the lattice have ranks far from their neighbours'. */
const MAX_SHARE_OFF_LATTICE = 0.02;

/** An even lattice, whose cells have the ranks that follow a palette's. */
export interface Cells {
  step: number;
  first: number;
  count: number;
}

export interface PaletteShape {
  length: number;
  /** Whether a rank is an index into the entries. If not, it is the sample's bits less those of the blank. */
  indexed: boolean;
  /** The low bits that ranks of floats leave out, where they are not indices. */
  shift: number;
  cells?: Cells;
}

export interface Palette extends PaletteShape {
  /** Samples. The first is the blank, which has rank 0; the others ascend. */
  entries: Pointer;
}

export interface Ranked {
  palette: Palette;
  ranks: Pointer;
}

/** The bytes of one rank. */
export function rankSize(frame: ExactFrame, { indexed, length, cells }: Palette): number {
  if (!indexed) return frame.size;
  return length + (cells?.count ?? 0) <= INTEGERS ? 2 : 4;
}

/** Whether a stream holds the palette's entries. Integers that are their own ranks need none. */
export const listsEntries = (frame: ExactFrame, { indexed }: Palette): boolean => indexed || !frame.isInteger;

/** Whether every rank is 0, so that a stream holds none. */
export const isAllBlank = ({ indexed, length, cells }: Palette): boolean => indexed && length === 1 && !cells;

/** Room for a decoder to fill. A palette of integers is a whole table, so that any rank can be looked up. */
export function emptyRanked(frame: ExactFrame, shape: PaletteShape): Ranked {
  const entries = frame.engine.allocate((frame.isInteger ? INTEGERS : shape.length) * frame.size + SPARE_BYTES);
  const palette = { ...shape, entries };
  const size = rankSize(frame, palette);
  return { palette, ranks: isAllBlank(palette) ? frame.engine.allocate(frame.count * size) : frame.reserve(size) };
}

/** `maxDensity` is the largest share of the values in their span that may occur, for indices to be worth a pass. */
export function rankIntegers(frame: ExactFrame, samples: Pointer, maxDensity: number): Ranked {
  const { engine, kernels, count } = frame;
  const blank = frame.hole || 0;
  const entries = engine.reserve(2 * (INTEGERS + 1));
  return engine.scope(() => {
    const present = engine.allocate(INTEGERS);
    kernels.markIntegers(samples, count, present);
    const length = kernels.listIntegers(present, blank, entries);
    const listed = engine.view(Uint16Array, entries, length);
    const isDense = length > 2 && length - 1 > maxDensity * (listed[length - 1] - listed[1] + 1);
    if (isDense && blank === 0) return { palette: { entries, length: 1, indexed: false, shift: 0 }, ranks: samples };
    const table = engine.reserve(2 * INTEGERS);
    kernels.invertEntries(entries, length, table);
    kernels.lookUpIntegers(samples, count, table);
    return { palette: { entries, length, indexed: true, shift: 0 }, ranks: samples };
  });
}

/** `limit` is the most entries that are worth listing. */
export function rankFloats(frame: ExactFrame, samples: Pointer, limit: number): Ranked {
  const { engine, kernels, count, size } = frame;
  const entries = engine.reserve(limit * size);
  kernels.electBlank(samples, count, size, frame.hole, entries);
  return engine.scope(() => {
    const slotBits = 32 - Math.clz32(limit + (limit >> 1));
    const keys = engine.reserve(8 * (limit + 1));
    const numbers = frame.reserve(4);
    kernels.startKeySet(engine.allocate(4 << slotBits), slotBits, keys);
    const length = kernels.collectKeys(samples, count, size, entries, limit, numbers);
    if (length < 0) {
      const shift = kernels.sharedZeroBits(samples, count, size, entries);
      kernels.toDirectRanks(samples, count, size, entries, shift);
      return { palette: { entries, length: 1, indexed: false, shift }, ranks: samples };
    }
    const sorted = engine.reserve(8 * length);
    const rankOfNumber = engine.reserve(4 * length);
    const others = engine.view(BigUint64Array, sorted + 8, length - 1);
    others.set(engine.view(BigUint64Array, keys + 8, length - 1));
    others.sort();
    kernels.listFloats(sorted, size, entries, rankOfNumber);
    const palette = { entries, length, indexed: true, shift: 0 };
    kernels.lookUp(frame.list(numbers, 4), frame.list(rankOfNumber, 4, length), samples, rankSize(frame, palette));
    return { palette, ranks: samples };
  });
}

/** Where a long palette does little but list the cells of a lattice, lets the ranks name the cells instead. */
export function preferCells(frame: ExactFrame, ranked: Ranked, step: number): Ranked {
  const { engine, kernels, count, size } = frame;
  const { entries, length } = ranked.palette;
  if (length * PIXELS_PER_LISTED_CELL < count) return ranked;
  const survey = engine.reserve(16);
  kernels.surveyCells(entries, length, size, step, survey);
  const [first, last, adjacent, others] = engine.view(Int32Array, survey, 4);
  // Entries that are far apart and often used are a coarser scale of the data's own, which is worth listing.
  const isOwnScale = 2 * adjacent < length && 3 * length < count;
  if (isOwnScale || others > Math.ceil(MAX_SHARE_OFF_LATTICE * length) || others === length) return ranked;
  const palette = { ...ranked.palette, length: others, cells: { step, first, count: last - first + 1 } };
  const newRanks = engine.reserve(4 * length);
  const [before, after] = [rankSize(frame, ranked.palette), rankSize(frame, palette)];
  const ranks = frame.reserve(after);
  kernels.dropCells(entries, length, size, step, others - first, newRanks);
  kernels.lookUp(frame.list(ranked.ranks, before), frame.list(newRanks, 4, length), ranks, after);
  return { palette, ranks };
}

/** The ranks of this palette that lie nearest below the samples of another frame, which are used up. */
export function toNearestRanks(frame: ExactFrame, palette: Palette, samples: Pointer): Pointer {
  const { engine, kernels, count, size } = frame;
  const { entries, length, cells } = palette;
  if (frame.isInteger && palette.indexed) {
    const table = engine.reserve(2 * INTEGERS);
    kernels.invertToNearest(entries, length, table);
    kernels.lookUpIntegers(samples, count, table);
  } else if (palette.indexed) {
    const bytes = rankSize(frame, palette);
    const ranks = frame.reserve(bytes);
    kernels.findNearest(frame.list(samples, size), entries, length, ranks, bytes);
    if (cells) {
      kernels.useCells(cells.step, cells.first, cells.count, length);
      kernels.samplesToCells(ranks, bytes, count, samples, size);
    }
    return ranks;
  } else if (!frame.isInteger) {
    kernels.toDirectRanks(samples, count, size, entries, palette.shift);
  }
  return samples;
}

/** The samples that ranks stand for. The ranks are used up. */
export function toSamples(frame: ExactFrame, { palette, ranks }: Ranked): Pointer {
  const { kernels, count, size } = frame;
  if (frame.isInteger) {
    if (palette.indexed) kernels.lookUpIntegers(ranks, count, palette.entries);
    return ranks;
  }
  if (!palette.indexed) {
    kernels.fromDirectRanks(ranks, count, size, palette.entries, palette.shift);
    return ranks;
  }
  const samples = frame.reserve();
  const { entries, length, cells } = palette;
  const bytes = rankSize(frame, palette);
  kernels.lookUp(frame.list(ranks, bytes), frame.list(entries, size, length), samples, size);
  if (cells) {
    kernels.useCells(cells.step, cells.first, cells.count, length);
    kernels.cellsToSamples(ranks, bytes, count, samples, size);
  }
  return samples;
}
