// The steps of the pyramid for plain cells. They run over every cell; records.ts then redoes those that have records.

import { pollDeadline } from '../../runtime/deadline';
import { getI32, getU8, setI32, setU8 } from '../../runtime/mem';
import { FLAGS, HEIGHT, MEANS, SLOPES_X, SLOPES_Y, STATES, STRIDE, Tier, VALUES, WIDTH } from './tier';

/** What STATES holds for a cell. */
export const ACTIVE: i32 = 1;
/** The encoder's alone: the cell has a detail that is worth signalling it for. */
export const NOTABLE: i32 = 2;

export function averageCells(coarse: Tier, fine: Tier): void {
  const fineStride = getI32(fine, STRIDE);
  for (let y = 0; y < getI32(coarse, HEIGHT); y++) {
    const means = getI32(coarse, MEANS) + 4 * y * getI32(coarse, STRIDE);
    const upper = getI32(fine, MEANS) + 8 * y * fineStride;
    const lower = upper + 4 * fineStride;
    for (let x = 0; x < getI32(coarse, WIDTH); x++) {
      setI32(
        means,
        x,
        (getI32(upper, 2 * x) + getI32(upper, 2 * x + 1) + getI32(lower, 2 * x) + getI32(lower, 2 * x + 1) + 2) >> 2,
      );
    }
  }
}

/** Also activates the plain cells whose second differences add up to `roughness` or more. */
export function slopeCells(tier: Tier, roughness: i32): void {
  const stride = getI32(tier, STRIDE);
  const values = getI32(tier, VALUES);
  const slopesX = getI32(tier, SLOPES_X);
  const slopesY = getI32(tier, SLOPES_Y);
  const flags = getI32(tier, FLAGS);
  const states = getI32(tier, STATES);
  for (let cell = 0; cell < getI32(tier, HEIGHT) * stride; cell++) {
    const twice = 2 * getI32(values, cell);
    const east = getI32(values, cell + 1);
    const west = getI32(values, cell - 1);
    const south = getI32(values, cell + stride);
    const north = getI32(values, cell - stride);
    setI32(slopesX, cell, (east - west) >> 1);
    setI32(slopesY, cell, (south - north) >> 1);
    const isRough = getU8(flags, cell) === 0 && abs(east + west - twice) + abs(south + north - twice) >= roughness;
    if (isRough) setU8(states, cell, ACTIVE);
  }
}

/** Predicts each cell's four children, keeping their mean. It is exact for polynomials of degree 4 along each axis. */
export function expandCells(coarse: Tier, fine: Tier): void {
  const stride = getI32(coarse, STRIDE);
  const fineStride = getI32(fine, STRIDE);
  for (let y = 0; y < getI32(coarse, HEIGHT); y++) {
    pollDeadline(getI32(coarse, WIDTH));
    const values = getI32(coarse, VALUES) + 4 * y * stride;
    const slopesX = getI32(coarse, SLOPES_X) + 4 * y * stride;
    const slopesY = getI32(coarse, SLOPES_Y) + 4 * y * stride;
    const upper = getI32(fine, VALUES) + 8 * y * fineStride;
    const lower = upper + 4 * fineStride;
    for (let x = 0; x < getI32(coarse, WIDTH); x++) {
      const across = (22 * getI32(slopesX, x) - 3 * (getI32(slopesX, x - 1) + getI32(slopesX, x + 1))) >> 6;
      const down = (22 * getI32(slopesY, x) - 3 * (getI32(slopesY, x - stride) + getI32(slopesY, x + stride))) >> 6;
      const twist =
        (getI32(slopesX, x + stride) - getI32(slopesX, x - stride) + getI32(slopesY, x + 1) - getI32(slopesY, x - 1)) >>
        6;
      const value = getI32(values, x);
      setI32(upper, 2 * x, value - down - across + twist);
      setI32(upper, 2 * x + 1, value - down + across - twist);
      setI32(lower, 2 * x, value + down - across - twist);
      setI32(lower, 2 * x + 1, value + down + across + twist);
    }
  }
}

/** Marks the plain cells in which a signed sum of the children's four errors reaches `least`. */
export function noteCells(coarse: Tier, fine: Tier, least: i32): void {
  const fineStride = getI32(fine, STRIDE);
  for (let y = 0; y < getI32(coarse, HEIGHT); y++) {
    const flags = getI32(coarse, FLAGS) + y * getI32(coarse, STRIDE);
    const states = getI32(coarse, STATES) + y * getI32(coarse, STRIDE);
    const means = getI32(fine, MEANS) + 8 * y * fineStride;
    const values = getI32(fine, VALUES) + 8 * y * fineStride;
    for (let x = 0; x < getI32(coarse, WIDTH); x++) {
      const a = getI32(means, 2 * x) - getI32(values, 2 * x);
      const b = getI32(means, 2 * x + 1) - getI32(values, 2 * x + 1);
      const c = getI32(means, 2 * x + fineStride) - getI32(values, 2 * x + fineStride);
      const d = getI32(means, 2 * x + fineStride + 1) - getI32(values, 2 * x + fineStride + 1);
      const largest = max(max(abs(b - a + d - c), abs(c + d - a - b)), abs(a - b + d - c));
      if (largest >= least && getU8(flags, x) === 0) setU8(states, x, getU8(states, x) | NOTABLE);
    }
  }
}
