// Lays out the pyramid of assembly/methods/wavelet/level.ts, and runs the transform on it.

import library from '#kernels/wavelet';
import * as field from '../../../assembly/methods/wavelet/level.js';
import { ALL_CUT, HOLE } from '../../../assembly/runtime/grid.js';
import type { Engine, Pointer } from '../../runtime/engine.js';
import type { Grid } from '../../runtime/grid.js';

/** In the order of their codes. An extension's code is also the number of samples that it reads. */
export const FILTERS = ['5/3', '9/7'] as const;
export const EXTENSIONS = ['zero', 'symmetric', 'linear', 'quadratic', 'cubic'] as const;

export interface Wavelet {
  filter: (typeof FILTERS)[number];
  extension: (typeof EXTENSIONS)[number];
}

/**
 * The norms of each filter's low-pass and high-pass basis functions along one axis, from the finest level on.
 * Each level after those listed multiplies both by `growth`.
 */
const BASES = {
  '5/3': { steps: 2, low: [1.225, 1.658, 2.318, 3.269], high: [0.848, 0.96, 1.259, 1.744], growth: 1.41 },
  '9/7': { steps: 4, low: [1.14, 1.342, 1.558, 1.797], high: [0.887, 0.983, 1.172, 1.371], growth: 1.15 },
};

const MARGIN_ROWS = 5;

interface Level extends Grid {
  /** The index of its first sample, and the end of its margin. */
  origin: number;
  end: number;
}

/** Finest first, though it comes last in memory. */
function planLevels(width: number, height: number): Level[] {
  const coarser = width * height > 1 ? planLevels((width + 1) >> 1, (height + 1) >> 1) : [];
  const stride = 2 * ((((width + 1) >> 1) + 18) & ~15);
  const origin = (coarser[0]?.end ?? 0) + MARGIN_ROWS * stride;
  return [{ width, height, stride, origin, end: origin + (height + MARGIN_ROWS) * stride }, ...coarser];
}

/** A frame's contours at every level. It lives in the arena. */
export class Shape {
  /** The record of the finest level. */
  readonly finest: Pointer;
  readonly levels: readonly Level[];
  readonly kernels;

  constructor(
    readonly engine: Engine,
    readonly grid: Grid,
    readonly links: Pointer,
  ) {
    this.kernels = engine.load(library);
    this.levels = planLevels(grid.width, grid.height);
    this.finest = engine.allocate(this.levels.length * field.LEVEL_BYTES);
    const allLinks = engine.reserve(this.levels[0].end);
    engine.view(Uint8Array, allLinks, this.levels[0].end).fill(HOLE | ALL_CUT);
    this.levels.forEach(({ width, height, stride, origin }, depth) => {
      const rowOrphans = engine.reserve(4 + 4 * (width >> 1) * height);
      const columnOrphans = engine.reserve(4 + 4 * ((width + 1) >> 1) * (height >> 1));
      const record = engine.view(Int32Array, this.finest + depth * field.LEVEL_BYTES, field.NORMS);
      record[field.WIDTH] = width;
      record[field.HEIGHT] = height;
      record[field.STRIDE] = stride;
      record[field.ORIGIN] = origin;
      record[field.LINKS] = allLinks;
      record[field.ROW_ORPHANS] = rowOrphans;
      record[field.COLUMN_ORPHANS] = columnOrphans;
    });
    this.kernels.buildShape(this.finest, links, grid.stride);
  }

  /** Sets the wavelet for the calls that follow. */
  use({ filter, extension }: Wavelet): void {
    const { steps, low, high, growth } = BASES[filter];
    const norm = (listed: number[], depth: number): number =>
      depth < 0 ? 1 : (listed[depth] ?? growth * norm(listed, depth - 1));
    this.kernels.useWavelet(steps, EXTENSIONS.indexOf(extension));
    this.levels.forEach((_, depth) => {
      const isRoot = depth === this.levels.length - 1;
      const [smooth, sharp] = isRoot
        ? [norm(low, depth - 1), norm(low, depth - 1)]
        : [norm(low, depth), norm(high, depth)];
      const norms = this.engine.view(
        Float32Array,
        this.finest + depth * field.LEVEL_BYTES + 4 * field.NORMS,
        field.BANDS,
      );
      norms.set([smooth * sharp, smooth * sharp, sharp * sharp]);
    });
  }

  allocateCoefficients(): Pointer {
    return this.engine.allocate(4 * this.levels[0].end);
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
