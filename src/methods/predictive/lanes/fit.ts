// Fits a plane's weights by least squares, on a few of its rows.

import library from '#kernels/lanes';
import { COLUMNS, EQUATIONS_BYTES } from '../../../../assembly/methods/lanes/equations.js';
import { LANES, NEXT_SYMBOL, stepsOf, TAPS, VECTOR } from '../../../../assembly/methods/lanes/layout.js';
import { aside } from '../../../runtime/aside.js';
import { tryEncodeStream } from '../../../runtime/coder.js';
import type { Engine, Pointer } from '../../../runtime/engine.js';
import { openPlane, type Plane, type PlaneModel, putCoder, setRegister, startRaw } from './coder.js';
import { LEAST_PRECISION, MAX_PRECISION, WORD_PRECISION } from './format.js';
import { NO_PREDICTOR, type Predictor } from './predictor.js';
import { isRagged } from './probe.js';
import { openWords, type WordPlane } from './words.js';

/** About this many pixels are sampled, from at most one band in BAND_SPACING. */
const SAMPLES = 5000;
const BAND_SPACING = 4;
const LEAST_BANDS = 7;
/** Pulls towards 0 the weights that few samples speak for. */
const RIDGE = 3;
const MAX_WEIGHT = 8;
/** Costs about 2% on a sensor's frames, but more on clean maps, whose stills go without it. */
const THINNING = 3;
/** The first rows of a run of words have no slopes above them. */
const WARM_UP_ROWS = 3;

/** Each weight is rounded before the next is solved for, so that the next makes up for it. */
function solve(engine: Engine, equations: Pointer, precision: number): number[] {
  const sums = engine.view(Float64Array, equations, COLUMNS * COLUMNS);
  const at = (row: number, column: number) => sums[Math.max(row, column) * COLUMNS + Math.min(row, column)];
  const rows = Array.from({ length: TAPS }, (_, row) =>
    Float64Array.from({ length: COLUMNS }, (_, column) => at(row, column) + (row === column ? RIDGE : 0)),
  );
  for (const [pivot, source] of rows.entries()) {
    for (const row of rows.slice(pivot + 1)) {
      const factor = row[pivot] / source[pivot];
      for (let column = pivot; column < COLUMNS; column++) row[column] -= factor * source[column];
    }
  }
  const one = 1 << precision;
  const weights = new Array<number>(TAPS);
  for (let tap = TAPS - 1; tap >= 0; tap--) {
    let rest = rows[tap][TAPS];
    for (let later = tap + 1; later < TAPS; later++) rest -= (rows[tap][later] * weights[later]) / one;
    const weight = rest / rows[tap][tap];
    weights[tap] = Math.abs(weight) < MAX_WEIGHT ? Math.round(weight * one) : 0;
  }
  return weights;
}

/** The first rows of `count` runs of `rows` each, spread evenly over the frame. */
function spread(height: number, rows: number, count: number): number[] {
  const runs = Math.max(Math.min(Math.ceil(count), Math.floor(height / (rows * BAND_SPACING))), 1);
  return Array.from({ length: runs }, (_, run) => Math.floor(((run + 0.5) * Math.max(height - rows, 0)) / runs));
}

/** Codes some bands for their trail alone, with the last frame's weights. */
export function fitPredictor(engine: Engine, plane: Plane, model?: PlaneModel): Predictor {
  return aside(engine, () => {
    const steps = stepsOf(plane.width);
    const [coder, equations] = [putCoder(engine, model), engine.allocate(EQUATIONS_BYTES)];
    const [symbols, raw] = [engine.reserve(2 * VECTOR * steps), engine.reserve(VECTOR * steps)];
    const kernels = openPlane(engine, coder, plane, model?.predictor ?? NO_PREDICTOR, false);
    // Wide frames are sampled more thinly, so that the bands still cover their height.
    const stride = Math.ceil((LEAST_BANDS * steps) / SAMPLES);
    let largest = 0;
    tryEncodeStream(engine, 0, () => {
      for (const top of spread(plane.height, LANES, (stride * SAMPLES) / steps)) {
        setRegister(engine, coder, NEXT_SYMBOL, symbols);
        startRaw(engine, coder, raw);
        kernels.encodeBand(top);
        largest = Math.max(largest, kernels.sampleBand(equations, stride));
      }
    });
    // A correction and its fraction share 16 bits.
    const precision = Math.max(Math.min(Math.clz32(largest) - 17, MAX_PRECISION), LEAST_PRECISION);
    const thinning = model || isRagged(engine, plane) ? THINNING : 0;
    return { precision, thinning, weights: solve(engine, equations, precision) };
  });
}

export function fitWords(engine: Engine, plane: WordPlane): number[] {
  const { encodeWordRow } = engine.load(library);
  return engine.scope(() => {
    const [equations, discarded] = [engine.allocate(EQUATIONS_BYTES), engine.allocate(EQUATIONS_BYTES)];
    for (const top of spread(plane.height, LANES, (2 * SAMPLES) / plane.width)) {
      openWords(engine, plane, 0, []);
      for (let y = top; y < Math.min(top + LANES, plane.height); y++) {
        encodeWordRow(y, y < top + WARM_UP_ROWS ? discarded : equations);
      }
    }
    return solve(engine, equations, WORD_PRECISION);
  });
}
