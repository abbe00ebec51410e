import { encodeContours, findContours } from '../../contours/index.js';
import { copyPlane } from '../../runtime/grid.js';
import type { Attempt, Pass } from '../lossy/coder.js';
import { lossyEncoder } from '../lossy/encode.js';
import { type Source, squaredError } from '../lossy/levels.js';
import type { Revision, Settings } from '../method.js';
import { contoursWithin } from './budget.js';
import { encodeLayer, type Learning } from './embedded.js';
import { Shape, type Wavelet } from './shape.js';

/** The settings beyond the public ones, for the paper's experiment and for training. */
export interface WaveletSettings extends Settings {
  wavelet?: Wavelet;
  learning?: Learning;
}

/** What the encoder is free to choose. */
interface Design {
  wavelet: Wavelet;
  keenness: number;
}

const USUAL: Design = { wavelet: { filter: '9/7', extension: 'linear' }, keenness: 1.1 };
/** The best effort tries each of these in turn, and keeps those that pay. */
const VARIATIONS: Partial<Design>[] = [
  { wavelet: { filter: '9/7', extension: 'symmetric' } },
  { wavelet: { filter: '5/3', extension: 'symmetric' } },
  { wavelet: { filter: '5/3', extension: 'linear' } },
  { keenness: 0.7 },
  { keenness: 1.7 },
];

/** The details' step, for the quality that other methods give at a step of 1. */
const DETAIL_STEP = 0.8;
/** The squared error that a byte is worth at a step of 1. */
const BYTE_PRICE = 0.57;
/** Contours are chosen as at a step of at least this many integer samples. Fainter ones only shorten the filters. */
const LEAST_CONTOUR_STEP = 12;

export function prepareWavelet(source: Source, settings: WaveletSettings): Pass {
  const { engine, grid, quantum = 0 } = source;
  const { contourBytes, contourModel, learning } = settings;
  const budgeted = contourBytes === undefined ? undefined : contoursWithin(source, contourBytes, contourModel);

  function attempt(step: number, { wavelet, keenness }: Design): Attempt {
    const { chains, plane } = budgeted
      ? { chains: budgeted, plane: source.plane }
      : findContours(source, Math.max(step, LEAST_CONTOUR_STEP * quantum), settings, { keenness });
    const links = copyPlane(engine, grid, source.links, 1);
    const contours = engine.scope(() => encodeContours({ engine, grid, links }, chains, { contourModel }).bytes);
    const shape = new Shape(engine, grid, links);
    const layer = encodeLayer(shape, settings.wavelet ?? wavelet, [plane], step * DETAIL_STEP, learning);
    return { payload: { sections: [contours], layers: [layer.bytes] }, plane: layer.reconstruct()[0] };
  }

  function chooseDesign(step: number): Design {
    const priced = (design: Design) =>
      engine.scope(() => {
        const { payload, plane } = attempt(step, design);
        const bytes = [...payload.sections, ...(payload.layers ?? [])].reduce((sum, { length }) => sum + length, 0);
        return { design, cost: squaredError(source, plane) + BYTE_PRICE * step * step * bytes };
      });
    let best = priced(USUAL);
    for (const variation of VARIATIONS) {
      const other = priced({ ...best.design, ...variation });
      if (other.cost < best.cost) best = other;
    }
    return best.design;
  }

  // The design is chosen at the first step and then kept, so that the search meets a smooth curve.
  let design = settings.effort === 'best' ? undefined : USUAL;
  return (step) => {
    design ??= chooseDesign(step);
    return attempt(step, design);
  };
}

export const waveletEncoder = (revision: Revision) => lossyEncoder(revision, prepareWavelet);
