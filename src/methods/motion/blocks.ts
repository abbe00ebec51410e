// Block frames: overlapped blocks move by quarters of a pixel, and transforms code the residual. They suit soft and
// noisy depth, which has no sharp contours to follow. These are the stages that the encoder and the decoder share.

import library from '#kernels/motion-blocks';
import { BANDS, CLASSES, TRANSFORMS } from '../../../assembly/methods/motion-blocks/format.js';
import { BASES, FILTERS, SETS, TABLE_BYTES, WORK_BYTES } from '../../../assembly/methods/motion-blocks/frame.js';
import { BLOCK_MODEL_BYTES } from '../../../assembly/methods/motion-blocks/model.js';
import { acrossOf, downOf, LONG, NONE, SHORT } from '../../../assembly/methods/motion-blocks/residual.js';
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

/** In eighths of the highest. */
const frequencyOf = (axis: number, k: number): number => (axis === LONG ? k : axis === SHORT ? 2 * (k & 3) : 0);

function bandOf(transform: number, x: number, y: number): number {
  const [across, down] = [acrossOf(transform), downOf(transform)];
  const frequency = frequencyOf(across, x) + frequencyOf(down, y);
  return Math.min((across === NONE || down === NONE ? 2 * frequency : frequency + 1) >> 2, BANDS - 1);
}

const tables = /* @__PURE__ */ lazy(() => {
  const bytes = new Uint8Array(TABLE_BYTES);
  const taps = [...QUARTER_TAPS, ...HALF_TAPS];
  new Int32Array(bytes.buffer, FILTERS).set([...taps, ...[...taps].reverse()], TAPS);
  const bases = new Float32Array(bytes.buffer, BASES, 2 * AXES.length * TILE_PIXELS);
  bases.forEach((_, at) => {
    const [matrix, row, column] = [Math.floor(at / TILE_PIXELS), Math.floor(at / TILE) % TILE, at % TILE];
    bases[at] = matrix & 1 ? AXES[matrix >> 1](column, row) : AXES[matrix >> 1](row, column);
  });
  for (let at = 0; at < TRANSFORMS * TILE_PIXELS; at++) {
    const transform = Math.floor(at / TILE_PIXELS);
    bytes[SETS + at] = CLASSES * (transform * BANDS + bandOf(transform, at % TILE, Math.floor(at / TILE) % TILE));
  }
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

/** Codes the step of the tiles, and points the kernels at the frame and at the model that `previous` left. */
function startTiles(frame: LossyFrame, { tiles }: Reference, wantedCode = 0) {
  const { engine } = frame;
  const stepCode = codeStep(engine, BLOCK_STEPS, wantedCode, tiles?.stepCode);
  const kernels = openTiles(frame, stepOf(engine, BLOCK_STEPS, stepCode));
  const model = putOrZeros(engine, tiles?.model, BLOCK_MODEL_BYTES);
  kernels.useBlockModel(model, Number(!tiles));
  return { kernels, remember: () => ({ stepCode, model: engine.takeBytes(model, BLOCK_MODEL_BYTES) }) };
}

/** The points at which an encoder has a say, in their order. */
export interface BlockChoices {
  stepCode: number;
  vectors(reference: Pointer): Pointer;
  measureMeans(means: Pointer, moved: Pointer): void;
  codeResiduals(plane: Pointer, states: Pointer): void;
}

/** Writes a block frame to the open stream, or without `choices` reads one. */
export function codeBlocks(frame: LossyFrame, previous: Reference, choices?: BlockChoices): Predicted {
  const { engine, grid } = frame;
  const { kernels, remember } = startTiles(frame, previous, choices?.stepCode);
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

    const states = engine.allocate(tiles);
    (choices?.codeResiduals ?? kernels.decodeResiduals)(plane, states);
    kernels.dering(plane, vectors, states);
  });
  return { plane, remember: () => ({ ...previous, ...keepLevels(frame, plane, previous), tiles: remember() }) };
}

/** Adds residuals to a few tiles of a plane that has no holes, as the open stream says. Returns what they leave. */
export function codePatches(
  frame: LossyFrame,
  plane: Pointer,
  previous: Reference,
  choices?: Pick<BlockChoices, 'stepCode' | 'codeResiduals'>,
) {
  const { kernels, remember } = startTiles(frame, previous, choices?.stepCode);
  (choices?.codeResiduals ?? kernels.decodePatches)(plane, frame.engine.allocate(tileCount(frame.grid)));
  return remember();
}
