import library from '#kernels/diffusion';
import { MAX_LEVEL } from '../../assembly/runtime/grid.js';
import { reservePlane } from '../../src/runtime/grid.js';
import { problemOf } from '../support/diffusion.js';
import type { Twin } from './twin.js';

export const twins: Twin[] = [
  {
    name: 'Jacobi sweep',
    prepare(engine, width, height, random) {
      // As in a real frame: anchors on a grid, and on both sides of a contour every 40 pixels or so.
      const band = (x: number, y: number) => Math.floor((x + y / 3) / 41) + 1000 * Math.floor((y + 30) / 37);
      const besideContour = (x: number, y: number) => band(x - 1, y - 1) !== band(x + 1, y + 1);
      const { grid, plane, mask } = problemOf(engine, width, height, {
        region: (x, y) => (x < 16 && y < 16 && random() < 0.1 ? undefined : band(x, y)),
        isAnchor: (x, y) => (x % 8 === 0 && y % 8 === 0) || (besideContour(x, y) && random() < 0.9),
        level: () => Math.round(random() * MAX_LEVEL),
      });
      const output = reservePlane(engine, grid);
      const { sweep } = engine.load(library);
      return {
        run: () => sweep(plane, output, mask, height, grid.stride),
        outputs: Array.from({ length: height }, (_, y) => [output + 4 * y * grid.stride, 4 * width]),
      };
    },
  },
];
