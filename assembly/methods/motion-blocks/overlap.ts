// Overlapped block motion compensation. Between the centres of four tiles, their predictions fade into each other.

import { pollDeadline } from '../../runtime/deadline';
import { Plane } from '../../runtime/grid';
import { columns, FILTERS, putTile, rows, spareTile, width, windowAt, windowPitch, work } from './frame';
import { copyTile, fadeTile, filterRows, TAPS, TILE, Tile } from './tile';
import { Vector, Vectors, vectorAt, vectorX, vectorY } from './vectors';

const ROW_BYTES = 4 * TILE;

/** The reference at a tile's place, moved by a vector. It uses the first two spare tiles. */
export function moveTile(tile: Tile, reference: Plane, left: i32, top: i32, vector: Vector): void {
  const across = vectorX(vector) & 3;
  const down = vectorY(vector) & 3;
  const reach = (across | down) === 0 ? 0 : TAPS >> 1;
  let input = windowAt(reference, left + (vectorX(vector) >> 2), top + (vectorY(vector) >> 2), reach);
  let pitch = windowPitch;
  const acrossTaps = work + FILTERS + 4 * TAPS * across;
  if (down === 0) {
    if (across === 0) copyTile(tile, ROW_BYTES, input, pitch);
    else filterRows(tile, input, pitch, 4, acrossTaps, TILE);
    return;
  }
  if (across !== 0) {
    filterRows(spareTile(0), input - 2 * pitch, pitch, 4, acrossTaps, TILE + TAPS - 1);
    input = spareTile(0) + 2 * ROW_BYTES;
    pitch = ROW_BYTES;
  }
  filterRows(tile, input, pitch, pitch, work + FILTERS + 4 * TAPS * down, TILE);
}

function movePair(tile: Tile, reference: Plane, left: i32, top: i32, west: Vector, east: Vector): void {
  moveTile(tile, reference, left, top, west);
  if (east === west) return;
  moveTile(spareTile(2), reference, left, top, east);
  fadeTile(tile, spareTile(2), 0);
}

/** Writes every pixel of `plane`. Interpolation overshoots, by up to 0.8 of the levels' range. */
export function moveBlocks(plane: Plane, reference: Plane, vectors: Vectors): void {
  const upper = spareTile(3);
  const lower = spareTile(4);
  for (let row = 0; row <= rows; row++) {
    pollDeadline(width);
    const top = TILE * row - (TILE >> 1);
    for (let column = 0; column <= columns; column++) {
      const left = TILE * column - (TILE >> 1);
      const northWest = vectorAt(vectors, max(column - 1, 0), max(row - 1, 0));
      const northEast = vectorAt(vectors, min(column, columns - 1), max(row - 1, 0));
      const southWest = vectorAt(vectors, max(column - 1, 0), min(row, rows - 1));
      const southEast = vectorAt(vectors, min(column, columns - 1), min(row, rows - 1));
      movePair(upper, reference, left, top, northWest, northEast);
      if (southWest !== northWest || southEast !== northEast) {
        movePair(lower, reference, left, top, southWest, southEast);
        fadeTile(upper, lower, 1);
      }
      putTile(plane, left, top, upper);
    }
  }
}
