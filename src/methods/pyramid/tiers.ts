// Plans the memory of a pyramid, and builds its tiers from a link mask.

import library from '#kernels/pyramid';
import * as layout from '../../../assembly/methods/pyramid/tier.js';
import { HOLE } from '../../../assembly/runtime/grid.js';
import type { Engine, Pointer } from '../../runtime/engine.js';
import type { Surface } from '../../runtime/frame.js';
import { type Grid, gridOf, MARGIN_ROWS, planeLength } from '../../runtime/grid.js';

/** A node has four children at most, but for twins, and those along contours and holes have fewer. */
const ENTRIES_PER_RECORD = 3;

export class Tier {
  readonly address: Pointer;

  /** `extras` is the most pieces that the tier can have beyond the first of each cell. */
  constructor(
    private readonly engine: Engine,
    readonly grid: Grid,
    readonly scale: number,
    public extras = 0,
  ) {
    this.address = engine.allocate(4 * layout.TIER_WORDS);
    this.set(layout.WIDTH, grid.width).set(layout.HEIGHT, grid.height).set(layout.STRIDE, grid.stride);
    this.set(layout.SCALE, scale).set(layout.FIRST_EXTRA, (grid.height + MARGIN_ROWS) * grid.stride);
  }

  get(field: number): number {
    return this.engine.view(Int32Array, this.address, layout.TIER_WORDS)[field];
  }

  set(field: number, value: number): this {
    this.engine.view(Int32Array, this.address, layout.TIER_WORDS)[field] = value;
    return this;
  }

  /** Gives a field an array with an element for each node. It holds leftovers unless `fill` is given. */
  addArray(field: number, elementBytes: number, fill?: number): this {
    const bytes = (planeLength(this.grid) + this.extras) * elementBytes;
    const block = this.engine.reserve(bytes);
    if (fill !== undefined) this.engine.view(Uint8Array, block, bytes).fill(fill);
    return this.set(field, block + MARGIN_ROWS * this.grid.stride * elementBytes);
  }
}

/** A tier that is one scale up, with its cells marked and no records. */
function markedAbove(engine: Engine, fine: Tier, extras = 0): { tier: Tier; ragged: number } {
  const { width, height } = fine.grid;
  const tier = new Tier(engine, gridOf((width + 1) >> 1, (height + 1) >> 1), fine.scale + 1, extras);
  tier.addArray(layout.FLAGS, 1, HOLE);
  return { tier, ragged: engine.load(library).markCells(tier.address, fine.address) };
}

/** The tier above `marked`, with pieces made of the nodes of `fine`. Undefined if it needs over `capacity` records. */
function tryTierAbove(engine: Engine, marked: Tier, fine: Tier, capacity: number): Tier | undefined {
  const tier = markedAbove(engine, marked, capacity).tier.addArray(layout.RECORD_OF, 4);
  const entryCount = marked === fine ? ENTRIES_PER_RECORD * capacity : 0;
  const entries = engine.reserve(entryCount * layout.ENTRY_BYTES);
  const records = engine.reserve(capacity * layout.RECORD_BYTES);
  tier.set(layout.RECORDS, records).set(layout.CAPACITY, capacity);
  if (!engine.load(library).buildTier(tier.address, fine.address, entries, entryCount)) return undefined;
  engine.shrink(records, tier.get(layout.RECORD_COUNT) * layout.RECORD_BYTES);
  tier.extras = tier.get(layout.EXTRA_COUNT);
  return tier.addArray(layout.VALUES, 4);
}

function tierAbove(engine: Engine, fine: Tier, scale = fine.scale + 1): Tier {
  let marked = fine;
  while (marked.scale + 1 < scale) marked = markedAbove(engine, marked).tier;
  const { tier: draft, ragged } = engine.scope(() => markedAbove(engine, marked));
  // Few cells have more than two pieces or more than one plain neighbour, so the first guess nearly always holds.
  const cells = draft.grid.width * draft.grid.height;
  for (let capacity = Math.min(Math.ceil(2.7 * ragged), ragged + cells) + 64; ; capacity *= 2) {
    const tier = engine.attempt(() => tryTierAbove(engine, marked, fine, capacity));
    if (tier) return tier;
  }
}

/** The pixels, whose decoded levels go to `plane`; then the tiers from scale `floor`, or 1, up to that of one cell. */
export function buildTiers({ engine, grid, links }: Surface, plane: Pointer, floor = 0): Tier[] {
  const tiers = [
    new Tier(engine, grid, 0).set(layout.FLAGS, links).set(layout.VALUES, plane).set(layout.RECORD_OF, plane),
  ];
  if (floor > 0) tiers.push(tierAbove(engine, tiers[0], floor));
  for (;;) {
    const top = tiers[tiers.length - 1];
    // Above a single cell there is no tier to keep, but building one lists that cell's pieces as roots.
    const above = tierAbove(engine, top);
    if (top.grid.width * top.grid.height === 1) return tiers;
    tiers.push(above);
  }
}

/** Gives the plain cells of `coarse` their means, through the scales between it and `fine` if there are any. */
function averageCells(engine: Engine, coarse: Tier, fine: Tier): void {
  const above = fine.scale + 1 === coarse.scale ? coarse : markedAbove(engine, fine).tier.addArray(layout.MEANS, 4);
  engine.load(library).averageCells(above.address, fine.address);
  if (above !== coarse) averageCells(engine, coarse, above);
}

/** Gives every node the mean of its pixels in `plane`. */
export function averageTiers(engine: Engine, tiers: readonly Tier[], plane: Pointer): void {
  const kernels = engine.load(library);
  tiers[0].set(layout.MEANS, plane);
  for (let k = 1; k < tiers.length; k++) {
    const [coarse, fine] = [tiers[k].addArray(layout.MEANS, 4), tiers[k - 1]];
    engine.scope(() => averageCells(engine, coarse, fine));
    if (coarse.scale > fine.scale + 1) kernels.averageBoards(coarse.address, fine.address);
    else kernels.averageRecords(coarse.address, fine.address);
  }
}
