// Against flicker. If predicted frames went on improving what stands still, the next keyframe would undo that with a
// jump. So they aim at what was decoded there already, which is also nearly what the next keyframe will decode.

import pyramid from '#kernels/pyramid';
import { STEADY_FINENESS } from '../../../assembly/methods/motion-blocks/steady.js';
import { reserveOutputPlane } from '../../runtime/grid.js';
import type { Source } from '../lossy/levels.js';
import { loadLevels, type ReferenceFrame } from '../lossy/reference.js';
import { openTiles, tileCount } from './blocks.js';
import { putOrZeros } from './reference.js';

/** With a smaller share of its tiles held, a scene is not standing still, and is let go until the next keyframe. */
const LEAST_HELD = 0.2;

export interface Steadiness {
  /** The keyframe before it was coded. */
  original: ReferenceFrame;
  /** A byte for each tile: whether it has changed since. */
  released?: Uint8Array;
}

/** The frame to code in place of `source`, and what it leaves, if anything is still held. `step` is in levels. */
export function steadied(source: Source, reference: ReferenceFrame, last: Steadiness, step: number) {
  const { engine, grid, links } = source;
  return engine.attempt(() => {
    const target = reserveOutputPlane(engine, grid);
    const released = putOrZeros(engine, last.released, tileCount(grid));
    const count = engine.scope(() => {
      const kernels = openTiles(source, Math.max(step / STEADY_FINENESS, 1));
      kernels.useSource(source.plane);
      return kernels.holdSteady(target, loadLevels(source, last.original), loadLevels(source, reference), released);
    });
    if (count < LEAST_HELD * tileCount(grid)) return undefined;
    engine.load(pyramid).clearHoles(target, links, grid.height * grid.stride);
    const steadiness: Steadiness = { ...last, released: engine.takeBytes(released, tileCount(grid)) };
    return { frame: { ...source, plane: target }, steadiness };
  });
}
