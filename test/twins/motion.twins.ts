import lossy from '#kernels/lossy';
import motion from '#kernels/motion';
import search from '#kernels/motion-search';
import { REACH } from '../../assembly/contours/hint/format.js';
import { SCORES_BYTES } from '../../assembly/contours/ranks.js';
import { BALLOT_BYTES } from '../../assembly/contours/shifts.js';
import { HoleValue, SURVEY_FIELDS } from '../../assembly/methods/lossy/holes/samples.js';
import { BACK, CELL_BYTES, FRONT, MODE, motionOf } from '../../assembly/methods/motion/field.js';
import { U16 } from '../../assembly/runtime/samples.js';
import { linkFrame } from '../../src/methods/lossy/levels.js';
import { finishShaped, move, refit } from '../../src/methods/motion/predict.js';
import { fieldBytes, loadModels, type Reference } from '../../src/methods/motion/reference.js';
import { encodeStream } from '../../src/runtime/coder.js';
import type { Engine } from '../../src/runtime/engine.js';
import { allocatePlane, gridOf, putGrid } from '../../src/runtime/grid.js';
import { blots, rowsOf, terraces } from './motion-planes.js';
import type { Twin } from './twin.js';

/** Rows of dense and of sparse cracks take turns, so that scores rise to their top and fade to nothing. */
function cracksOf(engine: Engine, stride: number, height: number, random: () => number): number {
  const density = (i: number) => [1, 0.02, 0.3][Math.floor(i / stride / 8) % 3];
  const cracks = (i: number) => (random() < density(i) ? (256 * random()) | (256 * random()) : 0);
  const ridges = Uint8Array.from({ length: stride * (height + 2 * REACH + 2) }, (_, i) => cracks(i));
  return engine.put(ridges) + (REACH + 1) * stride;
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
    name: 'motion compensation and refitting',
    prepare(engine, width, height, random) {
      const grid = gridOf(width, height);
      const field = engine.allocate(fieldBytes(grid));
      const cells = engine.view(Int32Array, field, fieldBytes(grid) / 4);
      const pick = () => (random() < 0.3 ? 0 : motionOf(Math.floor(5 * random()) - 2, Math.floor(3 * random()), 1));
      for (let cell = 0; cell < cells.length; cell += CELL_BYTES / 4) {
        cells[cell + MODE] = 4 * random() ** 0.7;
        cells.set([pick(), 3e6 * random()], cell + FRONT);
        cells.set([pick(), 3e6 * random()], cell + BACK);
      }
      const scene = { step: 300_000, reference: terraces(engine, grid, random), field, lastField: field };
      const frame = { engine, grid, links: linkFrame(engine, grid), origin: 0, scale: 1 };
      engine.load(lossy).cutHoles(frame.links, blots(engine, grid, random), 0, height, grid.stride);
      const [plane, ridges] = [4, 1].map((bytes) => engine.allocate(bytes * height * grid.stride));
      const count = height * grid.stride;
      const run = () =>
        engine.scope(() => {
          const moved = move(frame, scene);
          const models = loadModels(engine, {} as Reference);
          const flags = encodeStream(engine, count, () => refit(frame, scene, moved, { isQuick: true, models }));
          finishShaped(frame, scene, moved.plane, true);
          engine.view(Uint8Array, plane, 4 * count).set(engine.view(Uint8Array, moved.plane, 4 * count));
          engine.view(Uint8Array, ridges, count).set(engine.view(Uint8Array, moved.ridges, count));
          return flags;
        });
      return { run, outputs: [...rowsOf(grid, plane), [ridges, count]] };
    },
  },
  {
    name: 'holes of 16-bit samples',
    prepare(engine, width, height, random) {
      const grid = gridOf(width, height);
      const [holes, plane, links] = [
        blots(engine, grid, random),
        terraces(engine, grid, random),
        linkFrame(engine, grid),
      ];
      const samples = engine.put(Uint16Array.from({ length: width * height }, () => 1 + 65535 * random()));
      const [kinds, survey] = [allocatePlane(engine, grid, 1), engine.allocate(8 * SURVEY_FIELDS)];
      const values = engine.allocate(8 * (HoleValue.above + 1));
      const size = putGrid(engine, grid);
      const kernels = engine.load(lossy);
      const count = height * grid.stride;
      const run = () => {
        kernels.restoreHoles(samples, U16, holes, size, values, 0);
        const kindSet = kernels.findHoles(samples, U16, kinds, size, values, survey);
        kernels.cutHoles(links, kinds, plane, height, grid.stride);
        return engine.scope(() => {
          const model = engine.allocate(kernels.maskModelBytes());
          return encodeStream(engine, count, () => kernels.codeHoles(kinds, holes, size, kindSet, model, 1));
        });
      };
      return {
        run,
        outputs: [
          [samples, 2 * width * height],
          [kinds, count],
          [links, count],
          [plane, 4 * count],
          [survey, 24],
        ],
      };
    },
  },
  {
    name: 'ranks of shifted contours',
    prepare(engine, width, height, random) {
      const { stride } = gridOf(width, height);
      const ridges = cracksOf(engine, stride, height, random);
      const scores = engine.allocate(SCORES_BYTES);
      const { pollRanks } = engine.load(motion);
      const run = () => {
        const results: number[] = [];
        for (let y = 0; y < height; y += 2) {
          for (let x = 0; x < width; x += 4)
            results.push(pollRanks(scores, ridges + y * stride + x, stride, Math.imul(x + y, 0x2f0b4c47) & 0x03030303));
        }
        return results;
      };
      return { run, outputs: [[scores, SCORES_BYTES]] };
    },
  },
  {
    name: 'votes of shifted contours',
    prepare(engine, width, height, random) {
      const { stride } = gridOf(width, height);
      const ridges = cracksOf(engine, stride, height, random);
      const ballot = engine.allocate(BALLOT_BYTES);
      const { pollShifts } = engine.load(motion);
      const run = () => {
        const results: number[] = [];
        for (let y = 0; y < height; y += 2) {
          for (let x = 0; x < width; x += 4) {
            const tip = ridges + y * stride + x;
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
