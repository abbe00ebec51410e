// How a quantised detail is put as binary decisions, or bins, and which of the network's outputs holds the logit for each.
// The training script imports this file as plain TypeScript, so it uses no built-ins.

/** Outputs 0 to 2 are not bins: they are the details' expected values, in amplitudes. */
export const EXPECTED: i32 = 0;
/** By the detail, and by how many of those before it were not zero. */
const NOT_ZERO = 3;
const NEGATIVE = 9;
/** By the detail, and by whether one before it was over 1. */
const OVER_ONE = 12;
/** Over 2, over 4, and so on to over 64, each by whether a detail before it was. Later doublings use the last pair. */
const OVER_POWER = 18;
const POWERS = 6;
export const OUTPUTS: i32 = OVER_POWER + 2 * POWERS;

/** @inline */
export function notZeroBin(detail: i32, earlierNonzero: i32): i32 {
  return NOT_ZERO + ((detail * (detail + 1)) >> 1) + (earlierNonzero < detail ? earlierNonzero : detail);
}

/** @inline */
export function negativeBin(detail: i32): i32 {
  return NEGATIVE + detail;
}

/** Whether the magnitude is over 2^power. @inline */
export function overBin(detail: i32, power: i32, earlierLargest: i32): i32 {
  const wasOver = earlierLargest > 1 << power ? 1 : 0;
  return (power === 0 ? OVER_ONE + 2 * detail : OVER_POWER + 2 * ((power < POWERS ? power : POWERS) - 1)) + wasOver;
}
