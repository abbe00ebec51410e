import contour from '#kernels/contours';
import levels from '#kernels/lossy';
import pyramid from '#kernels/pyramid';
import training from '#kernels/training';
import { SharpenField } from '../../assembly/methods/pyramid/sharpen.js';
import * as layout from '../../assembly/methods/pyramid/tier.js';
import { ShapeField } from '../../assembly/training/matrix.js';
import { encodeContours, traceContours } from '../../src/contours/index.js';
import { encodeDetails } from '../../src/methods/pyramid/details.js';
import { applyFilter, markTiles, runFilter } from '../../src/methods/pyramid/filter.js';
import { FLOORS } from '../../src/methods/pyramid/format.js';
import { PYRAMID_1, PYRAMID_2 } from '../../src/methods/pyramid/revisions.js';
import { buildTiers, Tier } from '../../src/methods/pyramid/tiers.js';
import { withOwnLinks } from '../../src/runtime/frame.js';
import { allocatePlane, gridOf, planeLength, putGrid } from '../../src/runtime/grid.js';
import { putRecord } from '../../src/runtime/record.js';
import { frameOf, LEVELS } from './noise.js';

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
          engine.put(Float64Array.of(3 * (bytes - 1), 255 * bytes ** 7, scale)),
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
        engine.load(pyramid).addShortfall(residual, smoothed, plane, count);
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
  ...[PYRAMID_1, PYRAMID_2].flatMap(({ revision, format }) => [
    {
      name: `pyramid details, through the networks of revision ${revision}`,
      prepare(engine, width, height, random) {
        const frame = frameOf(engine, width, height, random);
        const code = (floor) =>
          encodeDetails(frame, frame.plane, LEVELS / 4, { effort: 'normal', model: format.details, floor }).bytes;
        return { run: () => engine.scope(() => [code(0), code(2)]), outputs: [] };
      },
    },
    {
      name: `contours, through the network of revision ${revision}`,
      prepare(engine, width, height, random) {
        const frame = frameOf(engine, width, height, random);
        const options = { effort: 'normal', networks: format.moves };
        const code = () =>
          encodeContours(withOwnLinks(frame), traceContours(frame, LEVELS / 4, options), options).bytes;
        return { run: () => engine.scope(code), outputs: [] };
      },
    },
  ]),
  {
    name: 'pyramid restoration filter',
    prepare(engine, width, height, random) {
      const frame = frameOf(engine, width, height, random);
      // Noise at this step bends about as much as the threshold, so some tiles are left out.
      const decoded = { ...frame, uncut: frame.links, step: 40 * LEVELS };
      const run = () =>
        engine.scope(() =>
          applyFilter(
            decoded,
            runFilter(decoded, markTiles(decoded, 0), PYRAMID_2.format.details.filters, 1),
            [8, -3, 2, 1],
          ),
        );
      return { run, outputs: [[frame.plane, 4 * frame.count]] };
    },
  },
  {
    name: 'pyramid ramps and missed details',
    prepare(engine, width, height, random) {
      const { grid, count, plane, links } = frameOf(engine, width, height, random);
      const [once, twice] = [0, 1].map(() => frameOf(engine, width, height, random).plane);
      const halved = gridOf((width + 1) >> 1, (height + 1) >> 1);
      const [sharp, sums, weights] = [
        allocatePlane(engine, grid),
        allocatePlane(engine, halved),
        engine.allocate(count),
      ];
      const [size, planes] = [putGrid(engine, grid), putRecord(engine, SharpenField, { plane, once, twice, links })];
      const kernels = engine.load(pyramid);
      const run = () => {
        kernels.sharpen(sharp, planes, size, 0.8);
        return [
          kernels.rampWidth(weights, plane, links, size, LEVELS / 2),
          kernels.missedEnergy(sums, plane, once, size, LEVELS ** 2),
        ];
      };
      return { run, outputs: [[sharp, 4 * count], [weights, count], ...rowsOf(halved, sums)] };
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
      const shape = putRecord(engine, ShapeField, {
        rows: 2 * height,
        inner: width,
        columns: 32,
        rowStep: width,
        innerStep: 1,
      });
      return {
        run: () => engine.load(training).multiply(product, left, right, shape),
        outputs: [[product, 256 * height]],
      };
    },
  },
];
