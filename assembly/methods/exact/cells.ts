// Ranks past a palette's end may name the cells of an even lattice. Finely quantised floats would need a long palette,
// and its gaps would bend their surfaces.

import { Pointer, setI32 } from '../../runtime/mem';
import { highWord, lowWord, roundToType, Size, setValue, setWords, valueAt } from './samples';

/** An encoder numbers cells from minus this to this, so that their count fits a rank. */
const MAX_CELL: f64 = 268435456;
const OFF_LATTICE = 1 << 30;

/** @inline */
export function centerOfCell(cell: f64, step: f64, size: Size): f64 {
  return roundToType((cell + 0.5) * step, size);
}

/** The cell whose centre an entry is, or OFF_LATTICE. */
function cellOf(entries: Pointer, size: Size, rank: i32, step: f64): i32 {
  const value = valueAt(entries, size, rank);
  const cell = floor(value / step);
  return rank > 0 && abs(cell) < MAX_CELL && centerOfCell(cell, step, size) === value ? i32(cell) : OFF_LATTICE;
}

/** Writes four i32: the first and last cell in use, the entries in the cell after another's, and those in none. */
export function surveyCells(entries: Pointer, length: i32, size: Size, step: f64, survey: Pointer): void {
  let first = OFF_LATTICE;
  let last = -OFF_LATTICE;
  let adjacent = 0;
  let others = 0;
  for (let rank = 0; rank < length; rank++) {
    const cell = cellOf(entries, size, rank, step);
    others += i32(cell === OFF_LATTICE);
    if (cell === OFF_LATTICE) continue;
    adjacent += i32(cell === last + 1);
    first = min(first, cell);
    last = max(last, cell);
  }
  setI32(survey, 0, first);
  setI32(survey, 1, last);
  setI32(survey, 2, adjacent);
  setI32(survey, 3, others);
}

/** Keeps only the entries that are in no cell, and notes each entry's new rank. Cell 0 has rank `zeroRank`. */
export function dropCells(
  entries: Pointer,
  length: i32,
  size: Size,
  step: f64,
  zeroRank: i32,
  newRanks: Pointer,
): void {
  for (let rank = 0, kept = 0; rank < length; rank++) {
    const cell = cellOf(entries, size, rank, step);
    setI32(newRanks, rank, cell === OFF_LATTICE ? kept : zeroRank + cell);
    if (cell === OFF_LATTICE)
      setWords(entries, size, kept++, highWord(entries, size, rank), lowWord(entries, size, rank));
  }
}

// The lattice in hand: its step, its first cell, the number of cells, and the rank of the first.
let cellStep: f64 = 0;
let firstCell: f64 = 0;
let cellCount: i32 = 0;
let firstRank: i32 = 0;

export function useCells(step: f64, first: f64, count: i32, rank: i32): void {
  cellStep = step;
  firstCell = first;
  cellCount = count;
  firstRank = rank;
}

/** Sets the samples whose ranks are cells. */
export function cellsToSamples(ranks: Pointer, rankSize: Size, count: i32, samples: Pointer, size: Size): void {
  for (let i = 0; i < count; i++) {
    const rank = highWord(ranks, rankSize, i);
    if (rank < firstRank || rank - firstRank >= cellCount) continue;
    setValue(samples, size, i, centerOfCell(firstCell + f64(rank - firstRank), cellStep, size));
  }
}

/** Sets the ranks of the samples that lie in a cell, apart from blanks. */
export function samplesToCells(ranks: Pointer, rankSize: Size, count: i32, samples: Pointer, size: Size): void {
  for (let i = 0; i < count; i++) {
    const cell = floor(valueAt(samples, size, i) / cellStep) - firstCell;
    const isInside = cell >= 0 && cell < f64(cellCount);
    if (isInside && highWord(ranks, rankSize, i) !== 0) setWords(ranks, rankSize, i, firstRank + i32(cell), 0);
  }
}
