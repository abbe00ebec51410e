import library from '#kernels/graph';
import { MAX_LEVEL } from '../../assembly/runtime/grid.js';
import { allocatePlane, gridOf, putGrid } from '../../src/runtime/grid.js';
import { gridLaplacian, prepareDecomposition } from '../support/laplacian.js';
import type { Twin } from './twin.js';

export const twins: Twin[] = [
  {
    name: 'eigen-decomposition of 8 blocks',
    prepare(engine, width, height, random) {
      const blocks = Array.from({ length: 8 }, () =>
        prepareDecomposition(
          engine,
          gridLaplacian(Math.min(width, 8), Math.min(height, 8), () => random() < 0.1),
        ),
      );
      return {
        run() {
          for (const block of blocks) block.run();
        },
        outputs: blocks.flatMap(({ vectors, values, size, pitch }): [number, number][] => [
          [vectors, 4 * size * pitch],
          [values, 4 * size],
        ]),
      };
    },
  },
  {
    name: 'graph post-filter',
    prepare(engine, width, height, random) {
      const grid = gridOf(width, height);
      const { stride } = grid;
      const record = putGrid(engine, grid);
      const [from, to, links] = [
        allocatePlane(engine, grid),
        allocatePlane(engine, grid),
        allocatePlane(engine, grid, 1),
      ];
      const [levels, cuts] = [
        engine.view(Int32Array, from, height * stride),
        engine.view(Uint8Array, links, height * stride),
      ];
      levels.set(levels.map(() => random() * MAX_LEVEL));
      cuts.set(cuts.map(() => (random() < 0.1 ? random() * 16 : 0)));
      return {
        run: () => engine.load(library).smoothLevels(from, to, links, record, MAX_LEVEL >> 2),
        outputs: Array.from({ length: height }, (_, y) => [to + 4 * y * stride, 4 * width]),
      };
    },
  },
];
