import motion from '#kernels/motion';
import search from '#kernels/motion-search';
import { BALLOT_BYTES, REACH } from '../../assembly/contours/shifts.js';
import { BACK, CELL_BYTES, FRONT, MODE, motionOf, WHOLE } from '../../assembly/methods/motion/field.js';
import { linkFrame } from '../../src/methods/lossy/levels.js';
import { move } from '../../src/methods/motion/predict.js';
import { fieldBytes } from '../../src/methods/motion/reference.js';
import type { Engine } from '../../src/runtime/engine.js';
import { allocatePlane, type Grid, gridOf } from '../../src/runtime/grid.js';
import type { Twin } from './twin.js';

/** A slope with noise, and a contour every 40 pixels or so. */
function terraces(engine: Engine, grid: Grid, random: () => number): number {
  const plane = allocatePlane(engine, grid);
  const levels = engine.view(Int32Array, plane, grid.height * grid.stride);
  for (let i = 0; i < levels.length; i++) {
    const [x, y] = [i % grid.stride, Math.floor(i / grid.stride)];
    levels[i] = 300 * y + 500_000 * (Math.floor((x + y / 3) / 41) % 7) + 60_000 * random() ** 4;
  }
  return plane;
}

function blockDifference(name: string, masked: boolean): Twin {
  return {
    name,
    prepare(engine, width, height, random) {
      const { stride } = gridOf(width, height);
      const bytes = (pick: () => number) => engine.put(Uint8Array.from({ length: stride * (height + 1) }, pick));
      const [a, b, mask] = [
        bytes(() => 256 * random()),
        bytes(() => 256 * random()),
        bytes(() => (random() < 0.5 ? 255 : 0)),
      ];
      const kernels = engine.load(search);
      const run = () => {
        const sums: number[] = [];
        for (let y = 0; y < height; y += 128) {
          for (let x = 0; x < stride; x += 64) {
            const at = y * stride + x;
            const block = [a + at, b + at + 3, stride, Math.min(64, stride - x), Math.min(128, height - y)] as const;
            sums.push(masked ? kernels.maskedDifference(...block, mask) : kernels.difference(...block));
          }
        }
        return sums;
      };
      return { run, outputs: [] };
    },
  };
}

export const twins: Twin[] = [
  blockDifference('block matching', false),
  blockDifference('masked block matching', true),
  {
    name: 'motion features',
    prepare(engine, width, height, random) {
      const grid = gridOf(width, height);
      const plane = terraces(engine, grid, random);
      const features = engine.allocate(width * height);
      const kernels = engine.load(search);
      kernels.setSensitivity(300_000, 5000);
      return {
        run: () => kernels.describe(plane, width, height, grid.stride, features, width),
        outputs: [[features, width * height]],
      };
    },
  },
  {
    name: 'motion compensation',
    prepare(engine, width, height, random) {
      const grid = gridOf(width, height);
      const field = engine.allocate(fieldBytes(grid));
      const cells = engine.view(Int32Array, field, fieldBytes(grid) / 4);
      for (let cell = 0; cell < cells.length; cell += CELL_BYTES / 4) {
        cells[cell + MODE] = WHOLE;
        cells[cell + FRONT] = cells[cell + BACK] = motionOf(Math.floor(5 * random()) - 2, Math.floor(3 * random()), 1);
      }
      const scene = { step: 300_000, reference: terraces(engine, grid, random), field, lastField: field };
      const frame = { engine, grid, links: linkFrame(engine, grid), origin: 0, scale: 1 };
      const [plane, ridges] = [4, 1].map((bytes) => engine.allocate(bytes * height * grid.stride));
      const count = height * grid.stride;
      const run = () =>
        engine.scope(() => {
          const moved = move(frame, scene);
          engine.view(Uint8Array, plane, 4 * count).set(engine.view(Uint8Array, moved.plane, 4 * count));
          engine.view(Uint8Array, ridges, count).set(engine.view(Uint8Array, moved.ridges, count));
        });
      return {
        run,
        outputs: [
          [plane, 4 * count],
          [ridges, count],
        ],
      };
    },
  },
  {
    name: 'votes of shifted contours',
    prepare(engine, width, height, random) {
      const { stride } = gridOf(width, height);
      // Rows of dense and of sparse cracks take turns, so that scores rise to their top and fade to nothing.
      const density = (i: number) => [1, 0.02, 0.3][Math.floor(i / stride / 8) % 3];
      const cracks = (i: number) => (random() < density(i) ? (256 * random()) | (256 * random()) : 0);
      const ridges = engine.put(Uint8Array.from({ length: stride * (height + 2 * REACH + 2) }, (_, i) => cracks(i)));
      const ballot = engine.allocate(BALLOT_BYTES);
      const { pollShifts } = engine.load(motion);
      const run = () => {
        const results: number[] = [];
        for (let y = 0; y < height; y += 2) {
          for (let x = 0; x < width; x += 4) {
            const tip = ridges + (y + REACH + 1) * stride + x;
            results.push(pollShifts(ballot, tip, stride, (y >> 1) & 3, (7 * (x + y)) % 64));
          }
          results.push(...engine.view(Int32Array, ballot, 4));
        }
        return results;
      };
      return { run, outputs: [[ballot, BALLOT_BYTES]] };
    },
  },
  {
    name: 'tile roughness',
    prepare(engine, width, height, random) {
      const grid = gridOf(width, height);
      const [plane, links] = [terraces(engine, grid, random), linkFrame(engine, grid)];
      const cuts = engine.view(Uint8Array, links, height * grid.stride);
      for (let i = 0; i < cuts.length; i++) if (random() < 0.02) cuts[i] |= 16 * random();
      const { roughness } = engine.load(motion);
      const run = () => {
        const tiles: number[] = [];
        for (let y = 0; y < height; y += 8) {
          for (let x = 0; x < width; x += 8) {
            tiles.push(roughness(plane, links, y * grid.stride + x, Math.min(8, height - y), grid.stride));
          }
        }
        return tiles;
      };
      return { run, outputs: [] };
    },
  },
];
