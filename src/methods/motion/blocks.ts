// Block frames: overlapped blocks move by quarters of a pixel, and transforms code the residual. They suit soft and
// noisy depth, which has no sharp contours to follow. These are the stages that the encoder and the decoder share.

import library from '#kernels/motion-blocks';
import { BASES, FILTERS, TABLE_BYTES, WORK_BYTES } from '../../../assembly/methods/motion-blocks/frame.js';
import { BLOCK_MODEL_BYTES } from '../../../assembly/methods/motion-blocks/model.js';
import { TAPS, TILE, TILE_PIXELS } from '../../../assembly/methods/motion-blocks/tile.js';
import { VECTOR_BYTES } from '../../../assembly/methods/motion-blocks/vectors.js';
import type { Pointer } from '../../runtime/engine.js';
import type { LossyFrame } from '../../runtime/frame.js';
import { type Grid, putGrid, reserveOutputPlane } from '../../runtime/grid.js';
import { lazy } from '../../runtime/library.js';
import { keepLevels, loadLevels } from '../lossy/reference.js';
import { COSINES, HALF_TAPS, QUARTER_TAPS } from './format.js';
import { BLOCK_STEPS, codeStep, stepOf } from './header.js';
import { type Predicted, putOrZeros, type Reference } from './reference.js';

/** cos(k pi / 16). */
function cosine(k: number): number {
  const turn = Math.min(k % 32, 32 - (k % 32));
  return turn > 8 ? -cosine(16 - turn) : [1, ...COSINES, 0][turn];
}

const dct = (size: number, k: number, i: number): number =>
  Math.sqrt((k === 0 ? 1 : 2) / size) * cosine((TILE / size) * k * (2 * i + 1));

/** Element i of basis vector k, for each transform along one axis. */
const AXES = [
  (k: number, i: number) => dct(TILE, k, i),
  (k: number, i: number) => Number(k === i),
  (k: number, i: number) => (k >> 2 === i >> 2 ? dct(TILE / 2, k & 3, i & 3) : 0),
];

const tables = /* @__PURE__ */ lazy(() => {
  const bytes = new Uint8Array(TABLE_BYTES);
  const taps = [...QUARTER_TAPS, ...HALF_TAPS];
  new Int32Array(bytes.buffer, FILTERS).set([...taps, ...[...taps].reverse()], TAPS);
  const bases = new Float32Array(bytes.buffer, BASES);
  bases.forEach((_, at) => {
    const [matrix, row, column] = [Math.floor(at / TILE_PIXELS), Math.floor(at / TILE) % TILE, at % TILE];
    bases[at] = matrix & 1 ? AXES[matrix >> 1](column, row) : AXES[matrix >> 1](row, column);
  });
  return bytes;
});

/** With a spare row and a spare column, as the flags of the tiles need. */
export const tileCount = ({ width, height }: Grid): number =>
  (Math.ceil(width / TILE) + 1) * (Math.ceil(height / TILE) + 1);

export const vectorBytes = (grid: Grid): number => VECTOR_BYTES * tileCount(grid);

export function openTiles({ engine, grid, links }: LossyFrame, step: number) {
  const kernels = engine.load(library);
  const work = engine.reserve(WORK_BYTES);
  engine.view(Uint8Array, work, TABLE_BYTES).set(tables());
  kernels.openTiles(putGrid(engine, grid), links, step, work);
  return kernels;
}

/** The points at which an encoder has a say, in their order. */
export interface BlockChoices {
  stepCode: number;
  vectors(reference: Pointer): Pointer;
  measureMeans(means: Pointer, moved: Pointer): void;
  codeResiduals(plane: Pointer, coded: Pointer): void;
}

/** Writes a block frame to the open stream, or without `choices` reads one. */
export function codeBlocks(frame: LossyFrame, previous: Reference, choices?: BlockChoices): Predicted {
  const { engine, grid } = frame;
  const stepCode = codeStep(engine, BLOCK_STEPS, choices?.stepCode ?? 0, previous.blocks?.stepCode);
  const kernels = openTiles(frame, stepOf(engine, BLOCK_STEPS, stepCode));
  const model = putOrZeros(engine, previous.blocks?.model, BLOCK_MODEL_BYTES);
  kernels.useBlockModel(model, Number(!previous.blocks));
  const plane = reserveOutputPlane(engine, grid);
  engine.scope(() => {
    const reference = loadLevels(frame, previous);
    const vectors = choices?.vectors(reference) ?? engine.allocate(vectorBytes(grid));
    kernels.codeVectors(vectors);
    kernels.moveBlocks(plane, reference, vectors);

    const tiles = tileCount(grid);
    const means = engine.reserve(tiles * Float64Array.BYTES_PER_ELEMENT);
    choices?.measureMeans(means, plane);
    kernels.codeMeans(means, engine.allocate(tiles * Int32Array.BYTES_PER_ELEMENT));
    kernels.addMeans(plane, means, engine.reserve(2 * kernels.lineBytes()));

    const coded = engine.allocate(tiles);
    (choices?.codeResiduals ?? kernels.decodeResiduals)(plane, coded);
    kernels.dering(plane, vectors, coded);
  });
  return {
    plane,
    remember: () => ({
      ...previous,
      ...keepLevels(frame, plane, previous),
      blocks: { stepCode, model: engine.takeBytes(model, BLOCK_MODEL_BYTES) },
    }),
  };
}
