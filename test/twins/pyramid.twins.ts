import contour from '#kernels/contours';
import levels from '#kernels/lossy';
import pyramid from '#kernels/pyramid';
import training from '#kernels/training';
import * as layout from '../../assembly/methods/pyramid/tier.js';
import { linkFrame } from '../../src/methods/lossy/levels.js';
import { encodeDetails } from '../../src/methods/pyramid/details.js';
import { FLOORS } from '../../src/methods/pyramid/format.js';
import { buildTiers, Tier } from '../../src/methods/pyramid/tiers.js';
import { allocatePlane, gridOf, planeLength, putGrid } from '../../src/runtime/grid.js';

const LEVELS = 2 ** 22;

/** A plane of noise, and links with a few holes cut. */
function frameOf(engine, width, height, random) {
  const grid = gridOf(width, height);
  const count = height * grid.stride;
  const [plane, links, kinds] = [allocatePlane(engine, grid), linkFrame(engine, grid), allocatePlane(engine, grid, 1)];
  for (let y = 0; y < height; y++) {
    const [row, holes] = [
      engine.view(Int32Array, plane + 4 * y * grid.stride, width),
      engine.view(Uint8Array, kinds + y * grid.stride, width),
    ];
    for (let x = 0; x < width; x++) [row[x], holes[x]] = [random() * LEVELS, random() < 0.02];
  }
  engine.load(levels).cutHoles(links, kinds, plane, height, grid.stride);
  return { engine, grid, count, plane, links };
}

/** The rows of a plane, without their padding. */
const rowsOf = ({ width, height, stride }, plane, bytes = 4) =>
  Array.from({ length: height }, (_, y) => [plane + bytes * y * stride, bytes * width]);

function integerTwins(type, bytes) {
  const samplesOf = (engine, count, random) =>
    engine.put(Uint8Array.from({ length: bytes * count }, () => 256 * random()));
  return [
    {
      name: `${8 * bytes}-bit samples to levels and back`,
      prepare(engine, width, height, random) {
        const { grid, count, plane } = frameOf(engine, width, height, random);
        const kernels = engine.load(levels);
        const [samples, output, copy] = [
          samplesOf(engine, width * height, random),
          allocatePlane(engine, grid),
          engine.reserve(bytes * width * height),
        ];
        const size = putGrid(engine, grid);
        const [narrow, wide] = [64, 2 ** (14 / bytes)].map((scale) =>
          engine.put(Float64Array.of(3, 250 * bytes ** 7, scale)),
        );
        const run = () => {
          kernels.integersToLevels(output, samples, type, size, narrow);
          kernels.levelsToIntegers(copy, plane, type, size, wide);
          return kernels.integerError(samples, copy, type, width * height);
        };
        return {
          run,
          outputs: [
            [output, 4 * count],
            [copy, bytes * width * height],
          ],
        };
      },
    },
  ];
}

export const twins = [
  ...integerTwins(0, 1),
  ...integerTwins(1, 2),
  {
    name: 'contour jumps',
    prepare(engine, width, height, random) {
      const { grid, count, plane, links } = frameOf(engine, width, height, random);
      const [strengths, size] = [engine.reserve(count), putGrid(engine, grid)];
      return {
        run: () => engine.load(contour).measureJumps(strengths, plane, links, size, 60, 13),
        outputs: [[strengths, count]],
      };
    },
  },
  {
    name: 'pyramid smoothing',
    prepare(engine, width, height, random) {
      const { grid, count, plane, links } = frameOf(engine, width, height, random);
      const noise = engine.put(Int32Array.from({ length: count }, () => random() * LEVELS));
      const [smoothed, residual] = [engine.reserve(4 * count), engine.reserve(4 * count)];
      const run = () => {
        engine.load(pyramid).smooth(smoothed, plane, links, count, grid.stride, 11);
        engine.load(pyramid).combine(residual, plane, smoothed, -1, links, count);
        engine.load(pyramid).clearHoles(noise, links, count);
      };
      return {
        run,
        outputs: [
          [smoothed, 4 * count],
          [residual, 4 * count],
          [noise, 4 * count],
        ],
      };
    },
  },
  {
    name: 'pyramid tier',
    prepare(engine, width, height, random) {
      const { grid, plane, links } = frameOf(engine, width, height, random);
      const fine = new Tier(engine, grid, 0)
        .set(layout.FLAGS, links)
        .set(layout.MEANS, plane)
        .addArray(layout.VALUES, 4, 0);
      const coarse = new Tier(engine, gridOf((width + 1) >> 1, (height + 1) >> 1), 1)
        .addArray(layout.FLAGS, 1, 16)
        .addArray(layout.STATES, 1, 0);
      for (const array of [layout.MEANS, layout.SLOPES_X, layout.SLOPES_Y]) coarse.addArray(array, 4, 0);
      coarse.set(layout.VALUES, frameOf(engine, coarse.grid.width, coarse.grid.height, random).plane);
      const kernels = engine.load(pyramid);
      const run = () => {
        const ragged = kernels.markCells(coarse.address, fine.address);
        kernels.averageCells(coarse.address, fine.address);
        kernels.slopeCells(coarse.address, LEVELS);
        kernels.expandCells(coarse.address, fine.address);
        kernels.noteCells(coarse.address, fine.address, LEVELS);
        return ragged;
      };
      const outputs = [
        ...[layout.FLAGS, layout.STATES].flatMap((array) => rowsOf(coarse.grid, coarse.get(array), 1)),
        ...[layout.MEANS, layout.SLOPES_X, layout.SLOPES_Y].flatMap((array) => rowsOf(coarse.grid, coarse.get(array))),
        ...rowsOf(grid, fine.get(layout.VALUES)),
      ];
      return { run, outputs };
    },
  },
  {
    name: 'pyramid details, through their network',
    prepare(engine, width, height, random) {
      const frame = frameOf(engine, width, height, random);
      return {
        run: () => engine.scope(() => encodeDetails(frame, frame.plane, LEVELS / 4, { effort: 'best' }).bytes),
        outputs: [],
      };
    },
  },
  ...FLOORS.map((floor) => ({
    name: `pyramid floor of ${1 << floor} pixels`,
    prepare(engine, width, height, random) {
      const frame = frameOf(engine, width, height, random);
      const noise =
        engine.put(Int32Array.from({ length: 2 * planeLength(frame.grid) }, () => random() * LEVELS)) +
        4 * frame.grid.stride;
      const run = () =>
        engine.scope(() => {
          const [pixels, tier] = buildTiers(frame, frame.plane, floor);
          tier
            .set(layout.VALUES, noise)
            .addArray(layout.SLOPES_X, 4)
            .addArray(layout.SLOPES_Y, 4)
            .addArray(layout.STATES, 1);
          const kernels = engine.load(pyramid);
          kernels.slopeCells(tier.address, LEVELS);
          kernels.slopeRecords(tier.address, LEVELS);
          kernels.paintFloor(tier.address, pixels.address);
        });
      return { run, outputs: [[frame.plane, 4 * frame.count]] };
    },
  })),
  {
    name: 'matrix product',
    prepare(engine, width, height, random) {
      const [left, right] = [2 * height * width, 32 * width].map((length) =>
        engine.put(Float32Array.from({ length }, random)),
      );
      const product = engine.reserve(4 * 2 * height * 32);
      return {
        run: () => engine.load(training).multiply(product, left, right, 2 * height, width, 32, width, 1),
        outputs: [[product, 256 * height]],
      };
    },
  },
];
