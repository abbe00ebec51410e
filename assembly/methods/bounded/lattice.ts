// Quantises floats: with an even step under an absolute bound, an even step of the inverse where that bound grows, and
// an even ratio where the relative bound is the larger.

import { exp2, log2 } from '../../runtime/math';
import { Pointer } from '../../runtime/mem';
import { centerOfCell } from '../exact/cells';
import { roundToType, Size, setValue, valueAt } from '../exact/samples';
import { absoluteSlackOf, errorDistance, isMeasured, maxError, maxRelativeError, mayReplace } from './bound';

/** Steps keep about six bits, which wastes under 3% of the bound. Their multiples are then exact, and cheap to list. */
const STEP_MANTISSA: f64 = 64;
/** Leaves room for rounding, which would otherwise push values at the end of a cell past the bound. */
const RATIO_MARGIN: f64 = 0.999;

let step: f64 = 0;
let octavesPerStep: f64 = 0;

/** Returns the even step. */
export function startLattice(): f64 {
  const width = 2 * min(maxError, 1e300);
  const unit = width > 1e-300 ? exp2(floor(log2(width) + 1e-9)) / STEP_MANTISSA : 0;
  step = unit > 0 ? floor(width / unit) * unit : 0;
  const ratio = maxRelativeError * RATIO_MARGIN;
  // The cell around c runs from c / (1 + r) to c / (1 - r), so it is at least (1 + r) / (1 - r) wide.
  octavesPerStep = log2((1 + ratio) / (1 - ratio));
  return step;
}

/** Cells are even in errorDistance² / value. The point is as far from a cell's near end as the bound there allows. */
function distantPoint(value: f64, size: Size): f64 {
  const cell = floor(((errorDistance / abs(value)) * errorDistance) / (step * RATIO_MARGIN));
  const nearEnd = (errorDistance / ((cell + 1) * step * RATIO_MARGIN)) * errorDistance;
  const point = nearEnd + absoluteSlackOf(nearEnd) * RATIO_MARGIN;
  return roundToType(value < 0 ? -point : point, size);
}

/** The lattice point of a finite value's cell; it may not be finite itself. No point is 0, which often marks holes. */
export function latticePoint(value: f64, size: Size): f64 {
  if (maxRelativeError * abs(value) <= absoluteSlackOf(value)) {
    return abs(value) <= errorDistance ? centerOfCell(floor(value / step), step, size) : distantPoint(value, size);
  }
  if (octavesPerStep < 1e-9) return value;
  const cellStart = exp2(floor(log2(abs(value)) / octavesPerStep) * octavesPerStep);
  return roundToType((value < 0 ? -cellStart : cellStart) * (1 + maxRelativeError * RATIO_MARGIN), size);
}

/** Returns 1 if most measurements moved, with runs counted once, and 0 if the bound is too fine for their type. */
export function snapFloats(samples: Pointer, count: i32, size: Size): i32 {
  let lead = 0;
  let previous: f64 = 0;
  for (let i = 0; i < count; i++) {
    const value = valueAt(samples, size, i);
    if (!isMeasured(value)) continue;
    const point = latticePoint(value, size);
    const moves = point !== value && mayReplace(value, point);
    if (moves) setValue(samples, size, i, point);
    if (value !== previous) lead += moves ? 1 : -1;
    previous = value;
  }
  return i32(lead > 0);
}
