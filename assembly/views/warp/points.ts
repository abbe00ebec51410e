// Depth to points in space.

import { getF64, Pointer, setF32 } from '../../runtime/mem';
import { getSample } from '../../runtime/samples';
import { GAIN, isMeasured, nearnessOf, RECIPROCAL, TYPE, Unit } from './units';

/**
 * Writes three f32s for each pixel that has a position, and leaves the others as they are. `rays` is a 3×4 matrix of f64
 * that takes (x z, y z, z, 1) to the point, and the unit's nearness is 1/z.
 */
export function unproject(samples: Pointer, unit: Unit, width: i32, height: i32, rays: Pointer, points: Pointer): void {
  const type = i32(getF64(unit, TYPE));
  const isDistance = getF64(unit, RECIPROCAL) !== 0;
  for (let y = 0, pixel = 0; y < height; y++) {
    for (let x = 0; x < width; x++, pixel++) {
      const sample = getSample(samples, type, pixel);
      const z = isDistance ? sample / getF64(unit, GAIN) : 1 / nearnessOf(unit, sample);
      if (!(isMeasured(unit, sample) && z > 0 && z - z === 0)) continue;
      for (let axis = 0; axis < 3; axis++) {
        const row = rays + 32 * axis;
        const ray = getF64(row, 0) * f64(x) + getF64(row, 1) * f64(y) + getF64(row, 2);
        setF32(points, 3 * pixel + axis, f32(ray * z + getF64(row, 3)));
      }
    }
  }
}
