// Lays out the pyramid of assembly/methods/wavelet/scale.ts, and runs the transform on it.

import library from '#kernels/wavelet';
import * as layout from '../../../assembly/methods/wavelet/scale.js';
import { ALL_CUT, HOLE } from '../../../assembly/runtime/grid.js';
import type { Engine, Pointer } from '../../runtime/engine.js';
import type { Grid } from '../../runtime/grid.js';
import { GROWTH_5_3, GROWTH_9_7, HIGH_NORMS_5_3, HIGH_NORMS_9_7, LOW_NORMS_5_3, LOW_NORMS_9_7 } from './format.js';

/** In the order of their codes. An extension's code is also the number of samples that it reads. */
export const FILTERS = ['5/3', '9/7'] as const;
export const EXTENSIONS = ['zero', 'symmetric', 'linear', 'quadratic', 'cubic'] as const;

export interface Wavelet {
  filter: (typeof FILTERS)[number];
  extension: (typeof EXTENSIONS)[number];
}

const BASES = {
  '5/3': { steps: 2, low: LOW_NORMS_5_3, high: HIGH_NORMS_5_3, growth: GROWTH_5_3 },
  '9/7': { steps: 4, low: LOW_NORMS_9_7, high: HIGH_NORMS_9_7, growth: GROWTH_9_7 },
};

interface Scale extends Grid {
  /** The index of its first sample, and the end of its margin. */
  origin: number;
  end: number;
}

/** Finest first, though it comes last in memory. */
function planScales(width: number, height: number): Scale[] {
  const coarser = width * height > 1 ? planScales((width + 1) >> 1, (height + 1) >> 1) : [];
  const stride = layout.strideFor(width);
  const origin = (coarser[0]?.end ?? 0) + layout.MARGIN_ROWS * stride;
  return [{ width, height, stride, origin, end: origin + (height + layout.MARGIN_ROWS) * stride }, ...coarser];
}

/** A frame's contours at every scale. It lives in the arena. */
export class Shape {
  /** The record of the finest scale. */
  readonly finest: Pointer;
  readonly scales: readonly Scale[];
  readonly kernels;

  constructor(
    readonly engine: Engine,
    readonly grid: Grid,
    readonly links: Pointer,
  ) {
    this.kernels = engine.load(library);
    this.scales = planScales(grid.width, grid.height);
    this.finest = engine.allocate(this.scales.length * layout.SCALE_BYTES);
    const allLinks = engine.reserve(this.scales[0].end);
    engine.view(Uint8Array, allLinks, this.scales[0].end).fill(HOLE | ALL_CUT);
    this.scales.forEach(({ width, height, stride, origin }, depth) => {
      const rowOrphans = engine.reserve(layout.orphansBytes((width >> 1) * height));
      const columnOrphans = engine.reserve(layout.orphansBytes(((width + 1) >> 1) * (height >> 1)));
      const record = engine.view(Int32Array, this.finest + depth * layout.SCALE_BYTES, layout.NORMS);
      record[layout.WIDTH] = width;
      record[layout.HEIGHT] = height;
      record[layout.STRIDE] = stride;
      record[layout.ORIGIN] = origin;
      record[layout.LINKS] = allLinks;
      record[layout.ROW_ORPHANS] = rowOrphans;
      record[layout.COLUMN_ORPHANS] = columnOrphans;
    });
    this.kernels.buildShape(this.finest, links, grid.stride);
  }

  /** Sets the wavelet for the calls that follow. */
  use({ filter, extension }: Wavelet): void {
    const { steps, low, high, growth } = BASES[filter];
    const norm = (listed: number[], depth: number): number =>
      depth < 0 ? 1 : (listed[depth] ?? growth * norm(listed, depth - 1));
    this.kernels.useWavelet(steps, EXTENSIONS.indexOf(extension));
    this.scales.forEach((_, depth) => {
      const isRoot = depth === this.scales.length - 1;
      const [smooth, sharp] = isRoot
        ? [norm(low, depth - 1), norm(low, depth - 1)]
        : [norm(low, depth), norm(high, depth)];
      const norms = this.engine.view(
        Float32Array,
        this.finest + depth * layout.SCALE_BYTES + 4 * layout.NORMS,
        layout.BANDS,
      );
      norms.set([smooth * sharp, smooth * sharp, sharp * sharp]);
    });
  }

  allocateCoefficients(): Pointer {
    return this.engine.allocate(4 * this.scales[0].end);
  }

  /** The coefficients of a plane less `center`. */
  analyze(plane: Pointer, center: number): Pointer {
    const coefficients = this.allocateCoefficients();
    const { stride } = this.grid;
    this.kernels.analyze(this.finest, coefficients, plane, stride, center, this.engine.reserve(4 * stride));
    return coefficients;
  }

  /** The inverse, which uses up the coefficients. */
  synthesize(coefficients: Pointer, center: number, plane: Pointer): void {
    this.kernels.synthesize(this.finest, coefficients, plane, this.grid.stride, center);
  }
}
