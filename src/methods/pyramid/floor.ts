// Chooses the pyramid's floor: the scale of its lowest tier. A high one is several times quicker to decode.

import library from '#kernels/pyramid';
import type { Pointer } from '../../runtime/engine.js';
import type { Surface } from '../../runtime/frame.js';
import { allocatePlane, gridOf, putGrid } from '../../runtime/grid.js';
import { ERROR_PER_BIT } from './details.js';
import { FLOORS } from './format.js';

/** A detail is worth its bits when its square, in steps, is over this. */
const LEAST_ENERGY = 0.35;

/** `trial` is what the highest floor makes of `plane`, and `bytes` what the details below the floor may be worth. */
export function chooseFloor(surface: Surface, plane: Pointer, trial: Pointer, step: number, bytes: number): number {
  const { engine, grid } = surface;
  const { missedEnergy } = engine.load(library);
  return engine.scope(() => {
    let [errors, minus, fine] = [plane, trial, grid];
    let spare = 8 * bytes * ERROR_PER_BIT * step * step;
    let floor = 0;
    for (let scale = 1; floor < Math.max(...FLOORS); scale++) {
      const coarse = gridOf((fine.width + 1) >> 1, (fine.height + 1) >> 1);
      const sums = allocatePlane(engine, coarse);
      const area = 1 << (2 * scale);
      spare -= missedEnergy(sums, errors, minus, putGrid(engine, fine), LEAST_ENERGY * step * step * area) / area;
      [errors, minus, fine] = [sums, 0, coarse];
      if (spare < 0) break;
      if (FLOORS.includes(scale)) floor = scale;
    }
    return floor;
  });
}
