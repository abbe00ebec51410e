// Pinhole cameras as matrices.

import { checkFields, checkNumber, checkOptionalNumber, mustBe } from '../checks.js';
import { invalidArgument } from '../errors.js';
import type { DepthMap } from '../types.js';
import type { PosedCamera } from './types.js';

/** The three rows of a 3×4 matrix, whose fourth row is (0, 0, 0, 1). */
export type Affine = readonly number[];

const INDICES = Array.from({ length: 12 }, (_, i) => [i >> 2, i & 3]);

/** `first` applies first. */
export const compose = (second: Affine, first: Affine): Affine =>
  INDICES.map(([row, column]) =>
    [0, 1, 2].reduce(
      (sum, k) => sum + second[4 * row + k] * first[4 * k + column],
      column === 3 ? second[4 * row + 3] : 0,
    ),
  );

function cofactor(matrix: Affine, row: number, column: number): number {
  const at = (down: number, across: number) => matrix[4 * ((row + down) % 3) + ((column + across) % 3)];
  return at(1, 1) * at(2, 2) - at(1, 2) * at(2, 1);
}

const determinant = (matrix: Affine): number =>
  [0, 1, 2].reduce((sum, k) => sum + matrix[k] * cofactor(matrix, 0, k), 0);

export function invert(matrix: Affine): Affine {
  const linear = INDICES.map(([row, column]) =>
    column === 3 ? 0 : cofactor(matrix, column, row) / determinant(matrix),
  );
  return compose(linear, [1, 0, 0, -matrix[3], 0, 1, 0, -matrix[7], 0, 0, 1, -matrix[11]]);
}

export const lengthOf = (vector: readonly number[]): number => Math.sqrt(vector.reduce((sum, x) => sum + x * x, 0));

/** Where the camera is in the world. */
export const centerOf = (camera: Affine): number[] => invert(camera).filter((_, i) => i % 4 === 3);

function numbersOf(list: ArrayLike<number>, name: string, length: number): number[] {
  const numbers = typeof list === 'object' && list?.length === length ? Array.from(list) : [];
  mustBe(numbers.length === length && numbers.every(Number.isFinite), name, `${length} finite numbers`, list);
  return numbers;
}

/** Checks a camera, and gives the matrix that takes a point of the world to (x z, y z, z). */
export function cameraMatrix(camera: PosedCamera, name: string): Affine {
  checkFields(camera, name, ['fx', 'fy', 'cx', 'cy', 'skew', 'rotation', 'translation']);
  for (const field of ['fx', 'fy', 'cx', 'cy'] as const)
    checkNumber(camera[field], `${name}.${field}`, 'a finite number');
  checkOptionalNumber(camera.skew, `${name}.skew`, 'a finite number');
  const { fx, fy, cx, cy, skew = 0, rotation = [1, 0, 0, 0, 1, 0, 0, 0, 1], translation = [0, 0, 0] } = camera;
  const turn = numbersOf(rotation, `${name}.rotation`, 9);
  const shift = numbersOf(translation, `${name}.translation`, 3);
  const pose = INDICES.map(([row, column]) => (column === 3 ? shift[row] : turn[3 * row + column]));
  if (fx === 0 || fy === 0) throw invalidArgument(`${name} is singular: its ${fx === 0 ? 'fx' : 'fy'} is 0`);
  if (!(Math.abs(determinant(pose)) > 1e-6)) throw invalidArgument(`${name} is singular: its rotation has no inverse`);
  const matrix = compose([fx, skew, cx, 0, 0, fy, cy, 0, 0, 0, 1, 0], pose);
  if (!invert(matrix).every(Number.isFinite)) throw invalidArgument(`${name} is singular: its matrix has no inverse`);
  return matrix;
}

export type Size = Pick<DepthMap, 'width' | 'height'>;

/** The same camera, for a picture of another size. */
export function scaledCamera(camera: PosedCamera, from: Size, to: Size): PosedCamera {
  const [across, down] = [to.width / from.width, to.height / from.height];
  if (across === 1 && down === 1) return camera;
  const { fx, fy, cx, cy, skew } = camera;
  const center = { cx: (cx + 0.5) * across - 0.5, cy: (cy + 0.5) * down - 0.5 };
  return { ...camera, fx: fx * across, fy: fy * down, ...center, ...(skew && { skew: skew * across }) };
}
