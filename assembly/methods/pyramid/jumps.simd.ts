import { Plane } from '../../runtime/grid';

/** @inline */
export function skipGentle(plane: Plane, from: i32, end: i32, stride: i32, least: i32): i32 {
  const threshold = i32x4.splat(least);
  for (let pixel = from; pixel < end; pixel += 4) {
    const at = plane + 4 * pixel;
    const east = i32x4.abs(i32x4.sub(v128.load(at, 4), v128.load(at)));
    const south = i32x4.abs(i32x4.sub(v128.load(at + 4 * stride), v128.load(at)));
    const steep = i32x4.bitmask(i32x4.ge_s(i32x4.max_s(east, south), threshold));
    if (steep !== 0) return min(pixel + ctz(steep), end);
  }
  return end;
}
