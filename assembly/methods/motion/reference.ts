// Makes the frame before into a reference for this one.

import { HOLE, isHole, LinkMask, MAX_LEVEL, Plane } from '../../runtime/grid';
import { clampF64, round } from '../../runtime/math';
import { getI32, getWord, setI32 } from '../../runtime/mem';

/** Gives each hole the nearest measured level in its row, the left one on a tie. Empty rows repeat the row above. */
export function fillHoles(plane: Plane, links: LinkMask, width: i32, height: i32, stride: i32): void {
  for (let row = 0; row < height * stride; row += stride) {
    for (let x = 0; x < width; x++) {
      while (x < width && (getWord(links + row + x) & (HOLE * 0x01010101)) === 0) x += 4;
      const last = x - 1;
      while (x < width && isHole(links, row + x)) x++;
      for (let hole = last + 1; hole < x; hole++) {
        const isLeft = last >= 0 && (x === width || 2 * hole <= last + x);
        const from = isLeft ? last : x < width ? x : hole - stride;
        setI32(plane, row + hole, row + from >= 0 ? getI32(plane, row + from) : 0);
      }
    }
  }
}

/** Each frame has its own range, so the levels of the last one become `level * gain + shift`. */
export function rescale(plane: Plane, length: i32, gain: f64, shift: f64): void {
  for (let i = 0; i < length; i++) {
    setI32(plane, i, round(clampF64(f64(getI32(plane, i)) * gain + shift, 0, f64(MAX_LEVEL))));
  }
}
