import { Plane } from '../../runtime/grid';
import { getI32 } from '../../runtime/mem';

/** The first pixel from `from` on with a jump of `least` or more to its east or south; or `end` if none comes before. */
export function skipGentle(plane: Plane, from: i32, end: i32, stride: i32, least: i32): i32 {
  for (let pixel = from; pixel < end; pixel++) {
    const level = getI32(plane, pixel);
    if (max(abs(getI32(plane, pixel + 1) - level), abs(getI32(plane, pixel + stride) - level)) >= least) return pixel;
  }
  return end;
}
