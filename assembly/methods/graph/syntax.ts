// The symbols of the graph method and their contexts. The same functions write, read and price them.

import { codeBits, codeGolomb } from '../../runtime/entropy/coder';
import { Counters, codeAdaptive, probabilityOf } from '../../runtime/entropy/counter';
import { BIT, bitCost } from '../../runtime/entropy/probability';
import { bitLength } from '../../runtime/math';
import { getI32, Pointer, setI32 } from '../../runtime/mem';
import { MEMORY, UNARY } from './format';

/** Only a guard against overflow in a damaged stream: 64×64 levels at a step of 1 give at most half of this. */
export const MAX_INDEX: i32 = 1 << 29;
const BANDS = 7;

// The first context of each kind of symbol.
const SPLIT = 0;
const MODE = SPLIT + 4 * 2 * 3;
const CODED = MODE + 2 * 4;
const NONZERO = CODED + 16;
const LARGER = NONZERO + 2 * 4 * BANDS;
const MORE = LARGER + 5 * UNARY;
export const COUNTER_BYTES: i32 = 4 * (MORE + 2 * 2 * BANDS);

let counters: Counters = 0;
let pricing = false;
/** While pricing: what the symbols so far would take, in 1/256 of a bit. */
export let price: i32 = 0;

/** `zeros` has COUNTER_BYTES. */
export function openSyntax(zeros: Counters): void {
  counters = zeros;
  pricing = false;
}

/** From here on, symbols only add to `price`, and the model learns nothing. */
export function startPricing(): void {
  pricing = true;
  price = 0;
}

export function stopPricing(): void {
  pricing = false;
}

function codeFlag(flag: bool, context: i32): bool {
  if (!pricing) return codeAdaptive(i32(flag), counters, context, MEMORY) !== 0;
  price += bitCost(i32(flag), probabilityOf(counters, context));
  return flag;
}

/** `finerNeighbors` counts those to the left and above that are split further. */
export function codeSplit(split: bool, sideBits: i32, plain: bool, finerNeighbors: i32): bool {
  return codeFlag(split, SPLIT + (2 * (sideBits - 3) + i32(plain)) * 3 + finerNeighbors);
}

export function codeMode(mode: i32, plain: bool): i32 {
  const high = i32(codeFlag(mode >= 2, MODE + 4 * i32(plain)));
  return 2 * high + i32(codeFlag((mode & 1) !== 0, MODE + 4 * i32(plain) + 1 + high));
}

/** The kind of a piece: 0 to 6 by its area, plus 8 if nothing decoded predicts it. @inline */
export function pieceKind(area: i32, predicted: bool): i32 {
  return (bitLength(area) >> 1) + (predicted ? 0 : 8);
}

/** Whether the piece has any coefficient. */
export function codeCoded(coded: bool, kind: i32): bool {
  return codeFlag(coded, CODED + kind);
}

/** Large pieces have their own contexts. @inline */
function bandOf(position: i32, kind: i32): i32 {
  return bitLength(position) + ((kind & 7) >= 4 ? BANDS : 0);
}

/** The coefficient at `position`, whose forerunners are in `indices`. */
export function codeIndex(index: i32, indices: Pointer, position: i32, kind: i32): i32 {
  const before = position > 0 ? abs(getI32(indices, position - 1)) : 0;
  const busy = min(before + (position > 1 ? abs(getI32(indices, position - 2)) : 0), 3);
  const isOrphanMean = position === 0 && kind >= 8;
  if (!codeFlag(index !== 0, NONZERO + 4 * bandOf(position, kind) + (isOrphanMean ? 1 : busy))) return 0;
  const larger = LARGER + UNARY * (isOrphanMean ? 4 : position < 3 ? 3 : max(busy - 1, 0));
  let magnitude = 1;
  while (magnitude <= UNARY && codeFlag(abs(index) > magnitude, larger + magnitude - 1)) magnitude++;
  if (pricing) {
    price += BIT * (magnitude > UNARY ? 2 * bitLength(abs(index) - UNARY) : 1);
    return index;
  }
  if (magnitude > UNARY) magnitude = min(magnitude + codeGolomb(abs(index) - magnitude), MAX_INDEX);
  return codeBits(i32(index < 0), 1) !== 0 ? -magnitude : magnitude;
}

/** After a coefficient that is not 0, and not the piece's last: whether another follows. */
export function codeMore(more: bool, index: i32, position: i32, kind: i32): bool {
  return codeFlag(more, MORE + 2 * bandOf(position, kind) + i32(abs(index) > 1));
}

/** Codes the first `count` of a piece's `size` coefficients, of which the last is not 0, and returns that count. */
export function codePiece(indices: Pointer, count: i32, size: i32, kind: i32): i32 {
  if (!codeCoded(count > 0, kind)) return 0;
  for (let position = 0; position < size; position++) {
    const index = codeIndex(position < count ? getI32(indices, position) : 0, indices, position, kind);
    setI32(indices, position, index);
    if (index !== 0 && position + 1 < size && !codeMore(position + 1 < count, index, position, kind))
      return position + 1;
  }
  return size;
}
