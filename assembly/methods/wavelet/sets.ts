// What the encoder needs to know of each set before SPIHT starts. A cell's set is all the details that descend from it.

import { isHole } from '../../runtime/grid';
import { getF32, setF32 } from '../../runtime/mem';
import {
  BANDS,
  Coefficients,
  cellAt,
  coarser,
  detailOf,
  heightOf,
  isRoot,
  linksOf,
  normOf,
  Scale,
  strideOf,
  widthOf,
} from './scale';

/** A magnitude, in steps, that rounds to 2 or more, and so is coded whatever it costs. */
export const LARGE: f64 = 1.5;
/** The bits that a squared error of one step is worth. More keeps more small details. */
const BITS_PER_ERROR: f64 = 9;
/** What a detail of 1 and the opening of a set usually cost. Less makes sets of small details open sooner. */
const DETAIL_BITS: f64 = 3.5;
const SET_BITS: f64 = 4;

/** How much the squared error falls when a magnitude becomes 1 and not 0, in bits. @inline */
export function savingOf(magnitude: f64): f64 {
  return (2 * magnitude - 1) * BITS_PER_ERROR;
}

/** Joins two summaries of sets: the largest magnitude if one is LARGE, and otherwise minus the bits to be saved. @inline */
function join(a: f64, b: f64): f64 {
  return a > 0 || b > 0 ? max(a, b) : a + b;
}

function summarizeScale(scale: Scale, samples: Coefficients, perStep: f64, hasSets: bool): f64 {
  const stride = strideOf(scale);
  const links = linksOf(scale);
  const columns = (widthOf(scale) + 1) >> 1;
  const rows = (heightOf(scale) + 1) >> 1;
  const isTop = isRoot(scale);
  let summary: f64 = 0;
  for (let y = 0; y < rows; y++) {
    const cells = cellAt(scale, 0, y);
    const parents = isTop ? 0 : cellAt(coarser(scale), 0, y >> 1);
    for (let x = 0; x < columns; x++) {
      summary = hasSets ? f64(getF32(samples, cells + x)) : 0;
      if (summary <= 0) summary = min(summary + SET_BITS, 0);
      for (let band = 0; band < BANDS; band++) {
        const detail = detailOf(cells + x, band, stride);
        if (isHole(links, detail)) continue;
        const scaled = f32(f64(getF32(samples, detail)) * normOf(scale, band) * perStep);
        setF32(samples, detail, scaled);
        const magnitude = abs(f64(scaled));
        if (magnitude > 0.5)
          summary = join(summary, magnitude >= LARGE ? magnitude : min(DETAIL_BITS - savingOf(magnitude), 0));
      }
      if (isTop) break;
      const earlier = ((x | y) & 1) === 0 ? 0 : f64(getF32(samples, parents + (x >> 1)));
      setF32(samples, parents + (x >> 1), f32(join(earlier, summary)));
    }
  }
  return summary;
}

/**
 * Turns the details into weighted steps, and puts a summary of each cell's set in place of its even sample.
 * Returns the summary of everything.
 */
export function summarizeSets(finest: Scale, samples: Coefficients, step: f64): f64 {
  let scale = finest;
  for (; !isRoot(scale); scale = coarser(scale)) summarizeScale(scale, samples, 1 / step, scale !== finest);
  return summarizeScale(scale, samples, 1 / step, scale !== finest);
}
