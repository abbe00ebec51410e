import { LinkMask, Plane } from '../../runtime/grid';
import { Board } from './board';

export { Board };

/** @inline */
function twoRows(links: LinkMask, stride: i32, flag: i32): i32 {
  return i8x16.bitmask(i16x8.shl(v128.load64_lane(links + stride, v128.load64_zero(links), 1), clz(flag) - 24));
}

/** @inline */
export function boardOf(links: LinkMask, stride: i32, flag: i32): Board {
  return twoRows(links, stride, flag) | (twoRows(links + 2 * stride, stride, flag) << 16);
}

/** The lanes whose bit is set in `board`. @inline */
function lanesOf(board: v128, bits: v128): v128 {
  return i32x4.eq(v128.and(board, bits), bits);
}

/** @inline */
export function sumBoard(plane: Plane, stride: i32, board: Board): i32 {
  let sums = i32x4.splat(0);
  for (let rest = board, at = plane; rest !== 0; rest >>>= 8, at += 4 * stride) {
    const row = i32x4.splat(rest);
    const early = v128.and(v128.load(at), lanesOf(row, i32x4(1, 2, 4, 8)));
    sums = i32x4.add(sums, i32x4.add(early, v128.and(v128.load(at, 16), lanesOf(row, i32x4(16, 32, 64, 128)))));
  }
  sums = i32x4.add(sums, i32x4.shuffle(sums, sums, 2, 3, 0, 1));
  return i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1);
}
