import { describe, expect, test } from 'vitest';
import * as layout from '../../assembly/methods/pyramid/tier.js';
import { linkFrame, openSource } from '../../src/methods/lossy/levels.js';
import { decodeDetails, encodeDetails } from '../../src/methods/pyramid/details.js';
import { FLOORS } from '../../src/methods/pyramid/format.js';
import { detailsOf } from '../../src/methods/pyramid/outline.js';
import { PYRAMID_2 } from '../../src/methods/pyramid/revisions.js';
import { buildTiers } from '../../src/methods/pyramid/tiers.js';
import { Engine } from '../../src/runtime/engine.js';
import { gridOf, reservePlane } from '../../src/runtime/grid.js';
import { headerOf } from '../../src/samples.js';
import { seededRandom } from '../../src/scene/random.js';
import { mapOf } from '../support/pictures.js';

const engine = new Engine('simd');
const frameOf = (map) => openSource(engine, headerOf(map), map.data);
const levelsOf = ({ width, height, stride }, plane) =>
  Array.from({ length: height }, (_, y) => [...engine.view(Int32Array, plane + 4 * y * stride, width)]).flat();

/** Links of which a share are cut at random. */
function tangle(width, height, share) {
  const random = seededRandom(4);
  const grid = gridOf(width, height);
  const links = linkFrame(engine, grid);
  const cuts = engine.view(Uint8Array, links, (height + 1) * grid.stride);
  for (let pixel = 0; pixel < height * grid.stride; pixel++) {
    for (const [direction, step] of [1, grid.stride].entries()) {
      if (random() >= share) continue;
      cuts[pixel] |= 1 << direction;
      cuts[pixel + step] |= 4 << direction;
    }
  }
  return { engine, grid, links };
}

/** The area and centroid of each connected piece of a cell, by a plain search. */
function piecesOf({ grid, links }, left, top, side) {
  const cuts = engine.view(Uint8Array, links, grid.height * grid.stride);
  const rest = new Set();
  for (let y = top; y < Math.min(top + side, grid.height); y++)
    for (let x = left; x < Math.min(left + side, grid.width); x++) rest.add(y * grid.stride + x);
  const pieces = [];
  for (const first of rest) {
    const piece = [first];
    rest.delete(first);
    for (const pixel of piece)
      for (const [direction, step] of [1, grid.stride, -1, -grid.stride].entries())
        if (!((cuts[pixel] >> direction) & 1) && rest.delete(pixel + step)) piece.push(pixel + step);
    const center = (of, from) => (piece.reduce((sum, p) => sum + of(p), 0) / piece.length + 0.5 - from) / side - 0.5;
    const centers = [center((p) => p % grid.stride, left), center((p) => Math.floor(p / grid.stride), top)];
    pieces.push([piece.length, ...centers.map((value) => expect.closeTo(value, 6))]);
  }
  return pieces;
}

describe.each(FLOORS)('a floor at scale %i', (floor) => {
  test.each([0.3, 0.5])('has the connected pieces of each cell, with %f of the links cut', (share) => {
    const surface = tangle(45, 27, share);
    const tier = buildTiers(surface, reservePlane(engine, surface.grid), floor)[1];
    const cells = new Map();
    for (let i = 0; i < tier.get(layout.RECORD_COUNT); i++) {
      const [words, reals] = [Int32Array, Float32Array].map((kind) =>
        engine.view(kind, tier.get(layout.RECORDS) + i * layout.RECORD_BYTES, 16),
      );
      const piece = [words[layout.AREA], reals[layout.CENTER_X], reals[layout.CENTER_Y]];
      cells.set(words[layout.CELL], [...(cells.get(words[layout.CELL]) ?? []), piece]);
    }
    expect(cells.size).toBe(tier.grid.width * tier.grid.height);
    for (const [cell, pieces] of cells) {
      const [x, y] = [cell % tier.grid.stride, Math.floor(cell / tier.grid.stride)];
      expect(pieces).toEqual(piecesOf(surface, x << floor, y << floor, 1 << floor));
    }
  });

  test('reproduces a quadratic surface away from the border, as the decoder does', () => {
    const frame = frameOf(mapOf(Float32Array, 96, 80, (x, y) => 5000 + x * x - 0.7 * y * y + 0.5 * x * y + 9 * y));
    const { bytes, plane } = encodeDetails(frame, frame.plane, 1, { effort: 'best', floor });
    const [truth, copy] = [frame.plane, plane].map((levels) => levelsOf(frame.grid, levels));
    const isInside = (i) => Math.abs((i % 96) - 47.5) < 32 && Math.abs(Math.floor(i / 96) - 39.5) < 24;
    const worst = Math.max(...truth.map((level, i) => (isInside(i) ? Math.abs(level - copy[i]) : 0)));
    // Straight lines between the cells' centres would be off by several units.
    expect(worst / frame.scale).toBeLessThan(0.1);
    expect(levelsOf(frame.grid, decodeDetails(frame, bytes))).toEqual(copy);
  });
});

test.each([
  ['nothing fine', 3, () => 0],
  ['bumps 4 pixels wide', 2, (x, y) => (x >> 2 === 5 && (y >> 2) % 4 === 1 ? 6 : 0)],
  ['single pixels that stand out', 0, (x, y) => (x % 16 === 5 && y % 16 === 7 ? 24 : 0)],
])('a slope with %s gets the floor %i', (_, floor, extra) => {
  const frame = frameOf(mapOf(Float32Array, 96, 80, (x, y) => 50 + x + y / 2 + extra(x, y)));
  const [step, settings] = [8 * frame.scale, { effort: 'normal' }];
  const outline = { softness: 0, hasRamps: false, contours: new Uint8Array(0), links: frame.links, plane: frame.plane };
  detailsOf(PYRAMID_2.format, frame, step, settings, outline);
  expect(outline.floor).toBe(floor);
});
