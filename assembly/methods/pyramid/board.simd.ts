import { LinkMask, Plane } from '../../runtime/grid';
import { Pointer } from '../../runtime/mem';
import { Board, placeOf } from './board';

export { Board };

const SQUARE: Board = 0x0f0f0f0f;

/** @inline */
function twoRows(links: LinkMask, stride: i32, flag: i32): i32 {
  return i8x16.bitmask(i16x8.shl(v128.load64_lane(links + stride, v128.load64_zero(links), 1), clz(flag) - 24));
}

/** @inline */
export function boardOf(links: LinkMask, stride: i32, flag: i32): Board {
  return twoRows(links, stride, flag) | (twoRows(links + 2 * stride, stride, flag) << 16);
}

/** @inline */
function profilesAt(places: v128, slope: i32, bend: i32, scale: i32): v128 {
  const squares = i32x4.shr_s(i32x4.sub(i32x4.mul(places, places), i32x4.splat(scale === 3 ? 21 : 5)), 2);
  return i32x4.add(
    i32x4.shr_s(i32x4.mul(i32x4.splat(slope), places), scale + 1),
    i32x4.shr_s(i32x4.mul(i32x4.splat(bend), squares), 2 * scale + 1),
  );
}

/** Stores the lanes whose bit of `lanes` is set in `row`. @inline */
function storeSome(to: Pointer, levels: v128, row: i32, lanes: v128): void {
  v128.store(to, v128.bitselect(levels, v128.load(to), i32x4.eq(v128.and(i32x4.splat(row), lanes), lanes)));
}

/** Paints the first four columns of a board. `top` is its first row, less `rows`, which has a lane for each row. @inline */
function paintSquare(at: Pointer, rowBytes: i32, board: Board, top: v128, rise: v128, rows: v128): void {
  const second = i32x4.add(top, rise);
  const third = i32x4.add(second, rise);
  const a = i32x4.add(top, i32x4.shuffle(rows, rows, 0, 0, 0, 0));
  const b = i32x4.add(second, i32x4.shuffle(rows, rows, 1, 1, 1, 1));
  const c = i32x4.add(third, i32x4.shuffle(rows, rows, 2, 2, 2, 2));
  const d = i32x4.add(i32x4.add(third, rise), i32x4.shuffle(rows, rows, 3, 3, 3, 3));
  if ((board & SQUARE) === SQUARE) {
    v128.store(at, a);
    v128.store(at + rowBytes, b);
    v128.store(at + 2 * rowBytes, c);
    v128.store(at + 3 * rowBytes, d);
  } else if ((board & SQUARE) !== 0) {
    const lanes = i32x4(1, 2, 4, 8);
    storeSome(at, a, board, lanes);
    storeSome(at + rowBytes, b, board >> 8, lanes);
    storeSome(at + 2 * rowBytes, c, board >> 16, lanes);
    storeSome(at + 3 * rowBytes, d, board >> 24, lanes);
  }
}

export function paintBoards(
  plane: Plane,
  stride: i32,
  scale: i32,
  upper: Board,
  lower: Board,
  level: i32,
  slopeX: i32,
  slopeY: i32,
  bendX: i32,
  bendY: i32,
  twist: i32,
): void {
  const rowBytes = 4 * stride;
  const start = i32x4.splat(placeOf(0, scale));
  const early = i32x4.add(i32x4(0, 2, 4, 6), start);
  const late = i32x4.add(i32x4(8, 10, 12, 14), start);
  const upperRows = i32x4.add(profilesAt(early, slopeY, bendY, scale), i32x4.splat(level));
  const lowerRows = i32x4.add(profilesAt(late, slopeY, bendY, scale), i32x4.splat(level));
  for (let x = 0; x < 1 << scale; x += 4) {
    const places = x === 0 ? early : late;
    const turn = i32x4.shr_s(i32x4.mul(i32x4.splat(twist), places), 2 * scale - 2);
    const top = i32x4.add(profilesAt(places, slopeX, bendX, scale), i32x4.mul(turn, start));
    const rise = i32x4.shl(turn, 1);
    paintSquare(plane + 4 * x, rowBytes, upper >> x, top, rise, upperRows);
    paintSquare(plane + 4 * (x + rowBytes), rowBytes, lower >> x, i32x4.add(top, i32x4.shl(rise, 2)), rise, lowerRows);
  }
}
