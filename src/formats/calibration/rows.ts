// Bare rows of numbers: K, then perhaps a pose, then perhaps two more numbers.

import { type Entry, type Size, unknownLayout } from './entry.js';
import { isByColumns, type Listing, matrixOf, poseOf, projectionOf } from './matrices.js';

/** Whether two numbers are the size of an image that has the principal point near its middle. */
export function isSizeFor([width, height]: number[], [, , cx, , , cy]: number[]): boolean {
  const isNearMiddle = (centre: number, side: number) => Number.isInteger(side) && Math.abs(centre / side - 0.5) < 0.15;
  return isNearMiddle(cx, width) && isNearMiddle(cy, height);
}

/** `fx fy cx cy`, alone or with the size on either side. */
function pinholeOf(numbers: number[]): { intrinsics: number[]; size?: Size } | undefined {
  if (numbers.length === 4) return { intrinsics: matrixOf(numbers) };
  if (numbers.length !== 6) return undefined;
  const readings = [
    { intrinsics: matrixOf(numbers), sides: numbers.slice(4) },
    { intrinsics: matrixOf(numbers.slice(2)), sides: numbers.slice(0, 2) },
  ].filter(({ intrinsics, sides }) => isSizeFor(sides, intrinsics));
  if (readings.length !== 1) return undefined;
  const [{ intrinsics, sides }] = readings;
  return { intrinsics, size: { width: sides[0], height: sides[1] } };
}

/** A pose's own lines show whether they are [R t], or R and then t. */
function listingOf(rows: number[][]): Listing {
  if (rows.length < 4 || rows[0].length !== 3) return undefined;
  return rows[3].length === 4 ? 'rows' : rows[3].length === 3 ? 'rotation first' : undefined;
}

export function entryOfRows(rows: number[][]): Entry {
  const numbers = rows.flat();
  const { length } = numbers;
  const entry = { name: 'K', notes: [] };
  const whole = pinholeOf(numbers) ?? (length > 9 ? projectionOf(numbers) : undefined);
  if (whole) return { ...entry, ...whole };
  if (length === 16) throw unknownLayout('its 4×4 matrix is a pose or a projection, and not K');
  if (![9, 11, 21, 23, 25, 27].includes(length)) {
    throw unknownLayout(
      `it has ${length} numbers. Rows need K (3×3), and may go on with [R t] (3×4), then near and far`,
    );
  }
  const [matrix, pose] = [numbers.slice(0, 9), length > 11 ? numbers.slice(9, length > 23 ? 25 : 21) : []];
  const intrinsics = projectionOf(matrix)?.intrinsics;
  // Who transposes K, as MATLAB did, transposes the rotation too, which does not show.
  if (!intrinsics || (pose.length > 0 && isByColumns(matrix))) {
    throw unknownLayout('its intrinsic matrix is not the rows (fx skew cx), (0 fy cy) and (0 0 1)');
  }
  const rest = numbers.slice(9 + pose.length);
  return {
    ...entry,
    intrinsics,
    ...(pose.length > 0 && poseOf(pose, listingOf(rows))),
    ...(rest.length > 0 && { planes: { numbers: rest, isLabelled: false } }),
  };
}
