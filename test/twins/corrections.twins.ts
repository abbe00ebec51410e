import library from '#kernels/corrections';
import { putGrid } from '../../src/runtime/grid.js';
import { frameOf } from './noise.js';

export const twins = [
  {
    name: 'the bends of a base',
    prepare(engine, width, height, random) {
      const { grid, plane, links } = frameOf(engine, width, height, random);
      const kernels = engine.load(library);
      const samples = engine.put(Uint16Array.from({ length: width * height }, () => 1 + 60000 * random()));
      const [states, size] = [engine.allocate(width * height), putGrid(engine, grid)];
      const run = () => {
        kernels.setBound(40000, 0, 50000, 0);
        kernels.openCorrections(width, height, 1, samples, states);
        kernels.classifyBends(plane, links, size, 64, 1);
      };
      return { run, outputs: [[states, width * height]] };
    },
  },
];
