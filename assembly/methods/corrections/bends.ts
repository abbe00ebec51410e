// Classes each pixel by the base's larger second difference there, against the bound.

import { pollDeadline } from '../../runtime/deadline';
import { bitLength } from '../../runtime/math';
import { getSample } from '../../runtime/samples';
import { isMeasured, slackOf } from '../bounded/bound';
import { LEAST_BEND, MAX_BEND_CLASS } from './format';
import { base, count, measuredOr, type, width } from './frame';
import { HOLLOW, mark } from './states';

/** A neighbour that is a hole, or outside the frame, counts as the pixel itself. @inline */
function classifyBend(pixel: i32, x: i32): void {
  const value = getSample(base, type, pixel);
  if (!isMeasured(value)) return;
  const west = x > 0 ? measuredOr(base, pixel - 1, value) : value;
  const east = x < width - 1 ? measuredOr(base, pixel + 1, value) : value;
  const north = pixel >= width ? measuredOr(base, pixel - width, value) : value;
  const south = pixel + width < count ? measuredOr(base, pixel + width, value) : value;
  const across = west - value + (east - value);
  const down = north - value + (south - value);
  const least = LEAST_BEND * slackOf(value);
  const bend = abs(down) > abs(across) ? down : across;
  if (!(abs(bend) > least)) return;
  const ratio = abs(bend) / least;
  const bendClass = ratio < f64(1 << MAX_BEND_CLASS) ? min(bitLength(i32(ratio)), MAX_BEND_CLASS) : MAX_BEND_CLASS;
  mark(pixel, bendClass | (bend > 0 ? HOLLOW : 0));
}

export function classifyBends(): void {
  for (let start = 0; start < count; start += width) {
    pollDeadline(width);
    for (let x = 0; x < width; x++) classifyBend(start + x, x);
  }
}
