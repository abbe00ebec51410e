import { CUT_EAST, CUT_NORTH, CUT_SOUTH, CUT_WEST, HOLE, LinkMask, Plane } from '../../runtime/grid';
import { Pointer } from '../../runtime/mem';

/** Four pixels' link bytes, a lane each. @inline */
function loadCuts(links: Pointer): v128 {
  return i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(v128.load32_zero(links)));
}

/** Zeroes the lanes in which `cuts` has the single bit `flag`. @inline */
function unless(cuts: v128, flag: i32, lanes: v128): v128 {
  return v128.andnot(lanes, i32x4.shr_s(i32x4.shl(cuts, clz(flag)), 31));
}

export function smooth(output: Plane, input: Plane, links: LinkMask, count: i32, stride: i32, weight: i32): void {
  const half = i32x4.splat(32);
  const factor = i32x4.splat(weight);
  const row = 4 * stride;
  for (let pixel = 0; pixel < count; pixel += 4) {
    const at = input + 4 * pixel;
    let level = v128.load(at);
    let east = i32x4.sub(v128.load(at + 4), level);
    let west = i32x4.sub(v128.load(at - 4), level);
    let south = i32x4.sub(v128.load(at + row), level);
    let north = i32x4.sub(v128.load(at - row), level);
    if (load<i32>(links + pixel) !== 0) {
      const cuts = loadCuts(links + pixel);
      east = unless(cuts, CUT_EAST, east);
      west = unless(cuts, CUT_WEST, west);
      south = unless(cuts, CUT_SOUTH, south);
      north = unless(cuts, CUT_NORTH, north);
      level = unless(cuts, HOLE, level);
    }
    const sum = i32x4.add(i32x4.add(east, west), i32x4.add(south, north));
    v128.store(output + 4 * pixel, i32x4.add(level, i32x4.shr_s(i32x4.add(i32x4.mul(sum, factor), half), 6)));
  }
}

export function combine(output: Plane, first: Plane, second: Plane, sign: i32, links: LinkMask, count: i32): void {
  const factor = i32x4.splat(sign);
  for (let pixel = 0; pixel < count; pixel += 4) {
    const sum = i32x4.add(v128.load(first + 4 * pixel), i32x4.mul(v128.load(second + 4 * pixel), factor));
    v128.store(output + 4 * pixel, unless(loadCuts(links + pixel), HOLE, sum));
  }
}

export function addShortfall(blurred: Plane, sharp: Plane, original: Plane, count: i32): void {
  for (let at = 0; at < 4 * count; at += 16)
    v128.store(
      blurred + at,
      i32x4.sub(i32x4.add(v128.load(sharp + at), v128.load(original + at)), v128.load(blurred + at)),
    );
}

export function clearHoles(plane: Plane, links: LinkMask, count: i32): void {
  const holeBits = i8x16.splat(i8(HOLE));
  for (let first = 0; first < count; first += 16) {
    if (!v128.any_true(v128.and(v128.load(links + first), holeBits))) continue;
    for (let pixel = first; pixel < first + 16; pixel += 4) {
      v128.store(plane + 4 * pixel, unless(loadCuts(links + pixel), HOLE, v128.load(plane + 4 * pixel)));
    }
  }
}
