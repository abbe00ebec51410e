// Intrinsic matrices and poses. Their zeros and their algebra tell how a file lists them.

import { damaged } from '../errors.js';
import { FILE, type Pose, unknownLayout } from './entry.js';

/** How far from orthonormal a rotation may be. One that is printed with two decimals passes. */
const TOLERANCE = 0.02;

export const matrixOf = ([fx, fy, cx, cy]: number[], skew = 0): number[] => [fx, skew, cx, 0, fy, cy, 0, 0, 1];

/** Of a square matrix. */
function transposed(matrix: number[]): number[] {
  const side = Math.sqrt(matrix.length);
  return matrix.map((_, i) => matrix[side * (i % side) + Math.floor(i / side)]);
}

/** The first three columns, and the last, of three rows of four. */
const leftPart = (rows: number[]): number[] => rows.slice(0, 12).filter((_, i) => i % 4 < 3);
const lastColumn = (rows: number[]): number[] => rows.slice(0, 12).filter((_, i) => i % 4 === 3);

const isIntrinsic = ([fx, , , zero, fy, , ...lastRow]: number[]): boolean =>
  fx !== 0 && fy !== 0 && zero === 0 && lastRow.join() === '0,0,1';

const endsAsAffine = (matrix: number[]): boolean => matrix.slice(12).join() === '0,0,0,1';

function isRotation(matrix: number[]): boolean {
  const rows = [0, 3, 6].map((at) => matrix.slice(at, at + 3));
  const dot = (a: number[], b: number[]) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  const [x, y, z] = rows;
  const cross = [x[1] * y[2] - x[2] * y[1], x[2] * y[0] - x[0] * y[2], x[0] * y[1] - x[1] * y[0]];
  return (
    rows.every((a, i) => rows.every((b, j) => Math.abs(dot(a, b) - Number(i === j)) < TOLERANCE)) && dot(cross, z) > 0
  );
}

export interface Projection extends Pose {
  intrinsics: number[];
}

/** K from 3×3 by rows or by columns, from K [I t], or from either padded to 4×4. Undefined if the numbers are none. */
export function projectionOf(numbers: number[]): Projection | undefined {
  if (numbers.length === 9) {
    const intrinsics = [numbers, transposed(numbers)].find(isIntrinsic);
    return intrinsics && { intrinsics };
  }
  if (numbers.length !== 12 && !endsAsAffine(numbers)) return undefined;
  const [intrinsics, [u, v, z]] = [leftPart(numbers), lastColumn(numbers)];
  if (!isIntrinsic(intrinsics) || isRotation(intrinsics)) return undefined;
  if (u === 0 && v === 0 && z === 0) return { intrinsics };
  const [fx, skew, cx, , fy, cy] = intrinsics;
  const y = (v - cy * z) / fy;
  return { intrinsics, translation: [(u - skew * y - cx * z) / fx, y, z] };
}

export const isByColumns = (matrix: number[]): boolean => !isIntrinsic(matrix);

export function checkRotation(matrix: number[]): number[] {
  if (isRotation(matrix)) return matrix;
  throw damaged(FILE, 'its rotation is not one: the rows must be orthonormal and right-handed');
}

/** Rodrigues' formula, for OpenCV's vector along the axis that is as long as the angle. */
export function rotationOfVector(vector: number[]): number[] {
  const angle = Math.hypot(...vector);
  const axis = vector.map((along) => (angle === 0 ? 0 : along / angle));
  const [x, y, z] = axis;
  return [0, -z, y, z, 0, -x, -y, x, 0].map((cross, i) => {
    const [row, column] = [Math.floor(i / 3), i % 3];
    return (
      Math.cos(angle) * Number(row === column) +
      (1 - Math.cos(angle)) * axis[row] * axis[column] +
      Math.sin(angle) * cross
    );
  });
}

/** What is known of how a pose is listed, apart from its numbers. */
export type Listing = 'rows' | 'columns' | 'rotation first' | undefined;

/** From 12 or 16 numbers. It is refused if they can be read as no pose, or as two and the listing does not say which. */
export function poseOf(numbers: number[], listing: Listing): Pose {
  const joined = (rows: number[]) => ({ rotation: leftPart(rows), translation: lastColumn(rows) });
  const readings = new Map<Listing, Required<Pose>>();
  if (numbers.length === 16) {
    if (endsAsAffine(numbers)) readings.set('rows', joined(numbers));
    if (endsAsAffine(transposed(numbers))) readings.set('columns', joined(transposed(numbers)));
    if (readings.size === 0) throw unknownLayout('its 4×4 pose does not end in 0 0 0 1');
  } else {
    if (listing !== 'rotation first') readings.set('rows', joined(numbers));
    if (listing !== 'rows')
      readings.set('rotation first', { rotation: numbers.slice(0, 9), translation: numbers.slice(9) });
  }
  const sound = [...readings].filter(([, { rotation }]) => isRotation(rotation));
  const [[, pose]] = [...sound.filter(([kind]) => kind === listing), ...sound, ...readings];
  checkRotation(pose.rotation);
  if (listing !== undefined || new Set(sound.map(([, each]) => JSON.stringify(each))).size === 1) return pose;
  throw unknownLayout('its pose can be read in two ways. Give it as three rows of [R t]');
}
