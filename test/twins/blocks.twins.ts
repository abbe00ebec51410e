import lossy from '#kernels/lossy';
import { linkFrame } from '../../src/methods/lossy/levels.js';
import { copyLevels } from '../../src/methods/lossy/reference.js';
import { prepareBlocks } from '../../src/methods/motion/encode-blocks.js';
import type { Pointer } from '../../src/runtime/engine.js';
import { allocatePlane, gridOf } from '../../src/runtime/grid.js';
import { blots, rowsOf } from './motion-planes.js';
import type { Twin } from './twin.js';

export const twins: Twin[] = [
  {
    // One pass of the encoder runs every kernel of block frames.
    name: 'block frame',
    prepare(engine, width, height, random) {
      const grid = gridOf(width, height);
      const count = height * grid.stride;
      const waves = (time: number): Pointer => {
        const plane = allocatePlane(engine, grid);
        const levels = engine.view(Int32Array, plane, count);
        for (let i = 0; i < count; i++) {
          const [x, y] = [(i % grid.stride) + 2.3 * time, Math.floor(i / grid.stride) * (1 + 0.01 * time)];
          levels[i] = 2e6 + 2e6 * Math.tanh(6 * Math.sin(x / 17 + Math.sin(y / 11))) + 90_000 * random() ** 8;
        }
        return plane;
      };
      const frame = { engine, grid, links: linkFrame(engine, grid), origin: 0, scale: 1, plane: waves(1) };
      engine.load(lossy).cutHoles(frame.links, blots(engine, grid, random), frame.plane, height, grid.stride);
      const previous = copyLevels(frame, waves(0));
      const output = engine.allocate(4 * count);
      const run = () =>
        engine.scope(() => {
          const { payload, plane } = prepareBlocks(frame, { effort: 'normal' }, previous)(120_000);
          engine.view(Int32Array, output, count).set(engine.view(Int32Array, plane, count));
          return payload.sections[0];
        });
      return { run, outputs: rowsOf(grid, output) };
    },
  },
];
