// Chooses and codes one quantised detail, with the odds that the network gave for the node.

import { codeBits } from '../../runtime/entropy/coder';
import { codeMixed, mix, setMixerInput, UNIT_WEIGHT } from '../../runtime/entropy/mixer';
import { BIT, bitCost, MAX_LOGIT } from '../../runtime/entropy/probability';
import { bitLength, clamp, round } from '../../runtime/math';
import { Pointer, setI32 } from '../../runtime/mem';
import { getOutput, Network } from '../../runtime/network/network';
import { negativeBin, notZeroBin, OUTPUTS, overBin } from './bins';
import { ADAPTATION_RATE, BIAS_INPUT } from './format';

/** Each bin has a gain and a bias that adapt to the frame. Twins have their own, as the network is not about them. */
const SETS = 2 * OUTPUTS;
export const ADAPTERS_BYTES: i32 = 8 * SETS;
const MAX_POWER = 26;

let network: Network = 0;
let adapters: Pointer = 0;
/** The squared error, in steps, that 1/256 of a bit is worth. */
let price: f64 = 0;

// About the node's details so far.
let nonzero = 0;
let largest = 0;
let firstSet = 0;

export function startQuantizer(detailNetwork: Network, memory: Pointer, errorPerBit: f64): void {
  network = detailNetwork;
  adapters = memory;
  price = errorPerBit / f64(BIT);
  for (let set = 0; set < SETS; set++) {
    setI32(adapters, 2 * set, UNIT_WEIGHT);
    setI32(adapters, 2 * set + 1, 0);
  }
}

/** @inline */
export function startNode(): void {
  nonzero = 0;
  largest = 0;
  firstSet = 0;
  setMixerInput(1, BIAS_INPUT);
}

/** @inline */
export function startTwins(): void {
  firstSet = OUTPUTS;
}

/** Also gives the mixer the network's logit. @inline */
function adapterFor(bin: i32): Pointer {
  setMixerInput(0, clamp(getOutput(network, bin), -MAX_LOGIT, MAX_LOGIT));
  return adapters + 8 * (firstSet + bin);
}

function codeBin(bin: i32, bit: bool): bool {
  return codeMixed(i32(bit), adapterFor(bin), 2, ADAPTATION_RATE) !== 0;
}

function costOf(bin: i32, bit: bool): i32 {
  return bitCost(i32(bit), mix(adapterFor(bin), 2));
}

function indexCost(detail: i32, index: i32): i32 {
  let cost = costOf(notZeroBin(detail, nonzero), index !== 0);
  if (index === 0) return cost;
  cost += costOf(negativeBin(detail), index < 0);
  const top = bitLength(abs(index) - 1);
  for (let power = 0; power <= top; power++) cost += costOf(overBin(detail, power, largest), power < top);
  return cost + BIT * max(top - 1, 0);
}

/** The index with the least error plus priced bits, for a detail of `steps`, which is within ±2^26. */
export function chooseIndex(detail: i32, steps: f64): i32 {
  const sign = steps < 0 ? -1 : 1;
  const nearest = round(abs(steps) + 0.1);
  if (nearest === 0) return 0;
  let best = 0;
  let least = steps * steps + price * f64(indexCost(detail, 0));
  for (let size = max(nearest - 1, 1); size <= nearest; size++) {
    const error = abs(steps) - f64(size);
    const total = error * error + price * f64(indexCost(detail, sign * size));
    if (total >= least) continue;
    least = total;
    best = sign * size;
  }
  return best;
}

/** Zero or not, the sign, how many doublings the magnitude takes, and its low bits. */
export function codeIndex(detail: i32, index: i32): i32 {
  if (!codeBin(notZeroBin(detail, nonzero), index !== 0)) return 0;
  const negative = codeBin(negativeBin(detail), index < 0);
  let power = 0;
  while (power < MAX_POWER && codeBin(overBin(detail, power, largest), abs(index) > 1 << power)) power++;
  const size = power === 0 ? 1 : (1 << (power - 1)) + 1 + codeBits(abs(index) - 1, power - 1);
  nonzero++;
  largest = max(largest, size);
  return negative ? -size : size;
}
