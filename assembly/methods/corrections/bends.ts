// Classes each pixel by the base's curvature there, against the bound.

import { pollDeadline } from '../../runtime/deadline';
import { Grid, gridHeight, gridStride, LinkMask, Plane } from '../../runtime/grid';
import { bitLength } from '../../runtime/math';
import { getSample } from '../../runtime/samples';
import { slackOf } from '../bounded/bound';
import { curvatureAt, findBent, RUN } from './curvature';
import { LEAST_BEND, MAX_BEND_CLASS } from './format';
import { base, type, width } from './frame';
import { HOLLOW, mark } from './states';

/** @inline */
function classifyBend(pixel: i32, curvature: f64, scale: f64): void {
  const least = LEAST_BEND * slackOf(getSample(base, type, pixel)) * scale;
  if (!(abs(curvature) > least)) return;
  const ratio = abs(curvature) / least;
  const bendClass = ratio < f64(1 << MAX_BEND_CLASS) ? min(bitLength(i32(ratio)), MAX_BEND_CLASS) : MAX_BEND_CLASS;
  mark(pixel, bendClass | (curvature > 0 ? HOLLOW : 0));
}

/** `plane` has the base's levels, `scale` to a unit of the samples. The bound is tightest at the sample `nearest`. */
export function classifyBends(plane: Plane, links: LinkMask, grid: Grid, scale: f64, nearest: f64): void {
  const stride = gridStride(grid);
  const tightest = LEAST_BEND * slackOf(nearest) * scale;
  const least = tightest < 1e9 ? i32(tightest) : 1000000000;
  for (let y = 0; y < gridHeight(grid); y++) {
    pollDeadline(width);
    for (let left = 0; left < width; left += RUN) {
      for (let rest = findBent(plane, links, y * stride + left, stride, least); rest !== 0; rest &= rest - 1) {
        const x = left + ctz(rest);
        classifyBend(y * width + x, f64(curvatureAt(plane, links, y * stride + x, stride)), scale);
      }
    }
  }
}
