// The odds of a contour's next edgel, from a line fitted to its last few and a von Mises distribution about that line.

import { codeBit } from '../../runtime/entropy/coder';
import { bitCost, CERTAIN, Probability } from '../../runtime/entropy/probability';
import { Direction, stepX, stepY } from '../../runtime/grid';
import { clamp, exp2, LN2, round } from '../../runtime/math';
import { MAX_CONCENTRATION, MIN_CONCENTRATION, WINDOW } from './format';

/** A chain's last edgels, up to WINDOW of them: two bits each, the newest lowest, under a leading 1. */
export type History = i32;
export const NO_HISTORY: History = 1;

/** @inline */
export function remember(history: History, direction: Direction): History {
  const longer = (history << 2) | direction;
  const full = 1 << (2 * WINDOW);
  return longer < 2 * full ? longer : full | (longer & (full - 1));
}

/** The line's direction, of length 1, and the concentration about it. */
let lineX: f64 = 0;
let lineY: f64 = 0;
let concentration: f64 = 0;

/** The line with the least squared distance to the edgels' corners, pointing the way that the chain goes. */
function fitLine(history: History): void {
  let x = 0;
  let y = 0;
  let count = 1;
  let sumX = 0;
  let sumY = 0;
  let squaresGap = 0;
  let products = 0;
  for (let rest = history; rest > NO_HISTORY; rest >>= 2, count++) {
    x += stepX(rest & 3);
    y += stepY(rest & 3);
    sumX += x;
    sumY += y;
    squaresGap += x * x - y * y;
    products += x * y;
  }
  // These are proportional to the cosine and the sine of twice the line's angle.
  const along = count * squaresGap - sumX * sumX + sumY * sumY;
  const across = 2 * (count * products - sumX * sumY);
  const lastX = f64(stepX(history & 3));
  const lastY = f64(stepY(history & 3));
  const isRound = along === 0 && across === 0;
  const cosine = isRound ? lastX * lastX - lastY * lastY : f64(along) / sqrt(f64(along * along + across * across));
  lineX = sqrt((1 + cosine) / 2);
  lineY = across < 0 ? -sqrt((1 - cosine) / 2) : sqrt((1 - cosine) / 2);
  const progress = lineX * f64(x) + lineY * f64(y);
  if ((progress !== 0 ? progress : lineX * lastX + lineY * lastY) < 0) {
    lineX = -lineX;
    lineY = -lineY;
  }
  concentration = max(MIN_CONCENTRATION, MAX_CONCENTRATION * abs(cosine));
}

/** The cosine of the angle between a direction and the line. @inline */
function agreement(direction: Direction): f64 {
  return lineX * f64(stepX(direction)) + lineY * f64(stepY(direction));
}

/** @inline */
function density(direction: Direction): f64 {
  return exp2((concentration * agreement(direction)) / LN2);
}

/** @inline */
function share(part: f64, whole: f64): Probability {
  return clamp(round((f64(CERTAIN) * part) / whole), 1, CERTAIN - 1);
}

/** Two Probabilities, for a history of at least one edgel: of a turn, and in the upper half, that a turn is to the right. */
export function turnOdds(history: History): i32 {
  fitLine(history);
  const straight = density(history & 3);
  const right = density((history + 1) & 3);
  const left = density((history + 3) & 3);
  return share(left + right, straight + left + right) | (share(right, left + right) << 16);
}

/** The likeliest next direction. A tie goes straight on, or else to the right. */
export function predictedDirection(history: History): Direction {
  fitLine(history);
  let best = history & 3;
  for (let turn = 1; turn < 4; turn += 2)
    if (agreement((history + turn) & 3) > agreement(best)) best = (history + turn) & 3;
  return best;
}

/** Codes the next edgel, which does not double back, and returns its direction. */
export function codeTurn(direction: Direction, history: History): Direction {
  const odds = turnOdds(history);
  const turn = (direction - history) & 3;
  if (codeBit(i32(turn !== 0), odds & 0xffff) === 0) return history & 3;
  return (history + (codeBit(i32(turn === 1), odds >>> 16) !== 0 ? 1 : 3)) & 3;
}

/** What codeTurn spends, in 1/256 of a bit. */
export function turnCost(direction: Direction, history: History): i32 {
  const odds = turnOdds(history);
  const turn = (direction - history) & 3;
  return bitCost(i32(turn !== 0), odds & 0xffff) + (turn === 0 ? 0 : bitCost(i32(turn === 1), odds >>> 16));
}
