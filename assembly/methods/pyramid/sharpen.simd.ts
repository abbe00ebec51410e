import { Grid, gridHeight, gridStride, Plane } from '../../runtime/grid';
import { getI32, Pointer, setI32 } from '../../runtime/mem';
import { CURVATURE_GAIN, SharpenField, sharpenPixel } from './sharpen';

/** The pushes of the two low lanes, in the two low lanes. The rises are over two pixels. @inline */
function twoPushes(across: v128, down: v128, curvature: v128, halfSigma: v128): v128 {
  const x = f64x2.convert_low_i32x4_s(across);
  const y = f64x2.convert_low_i32x4_s(down);
  const limit = f64x2.mul(halfSigma, f64x2.sqrt(f64x2.add(f64x2.mul(x, x), f64x2.mul(y, y))));
  const wanted = f64x2.mul(f64x2.convert_low_i32x4_s(curvature), f64x2.splat(CURVATURE_GAIN));
  const push = f64x2.pmin(f64x2.pmax(wanted, f64x2.neg(limit)), limit);
  return i32x4.trunc_sat_f64x2_s_zero(f64x2.floor(f64x2.add(push, f64x2.splat(0.5))));
}

/** @inline */
function highLanes(four: v128): v128 {
  return i32x4.shuffle(four, four, 2, 3, 2, 3);
}

export function sharpen(output: Plane, planes: Pointer, grid: Grid, sigma: f64): void {
  const plane = getI32(planes, SharpenField.plane);
  const once = getI32(planes, SharpenField.once);
  const twice = getI32(planes, SharpenField.twice);
  const links = getI32(planes, SharpenField.links);
  const stride = gridStride(grid);
  const halfSigma = f64x2.splat(0.5 * sigma);
  for (let pixel = 0, count = gridHeight(grid) * stride; pixel < count; pixel += 4) {
    if (load<i32>(links + pixel) !== 0) {
      for (let i = pixel; i < pixel + 4; i++) setI32(output, i, sharpenPixel(planes, i, stride, sigma));
      continue;
    }
    const at = plane + 4 * pixel;
    const across = i32x4.sub(v128.load(at + 4), v128.load(at - 4));
    const down = i32x4.sub(v128.load(at + 4 * stride), v128.load(at - 4 * stride));
    const curvature = i32x4.sub(v128.load(once + 4 * pixel), v128.load(twice + 4 * pixel));
    const early = twoPushes(across, down, curvature, halfSigma);
    const late = twoPushes(highLanes(across), highLanes(down), highLanes(curvature), halfSigma);
    v128.store(output + 4 * pixel, i32x4.add(v128.load(at), i32x4.shuffle(early, late, 0, 1, 4, 5)));
  }
}
