// Against flicker. If predicted frames went on improving what stands still, the next keyframe would undo that with a
// jump. So they aim at what was decoded there already, which is also nearly what the next keyframe will decode.

import library from '#kernels/motion-search';
import { CELL } from '../../../assembly/methods/motion/field.js';
import { SteadyingField } from '../../../assembly/methods/motion-search/steady.js';
import { allocatePlane, putGrid } from '../../runtime/grid.js';
import { putRecord } from '../../runtime/record.js';
import { type Source, samplesOf } from '../lossy/levels.js';
import { copyLevels, loadLevels, type ReferenceFrame } from '../lossy/reference.js';
import { putOrZeros } from './reference.js';

/** The planes and flags of assembly/methods/motion-search/steady.ts. */
export interface Steadiness {
  seen: ReferenceFrame;
  target?: ReferenceFrame;
  held?: Uint8Array;
}

/** The frame to code in place of `source`, and what it leaves for the next. `step` is in levels. */
export function steadied(source: Source, reference: ReferenceFrame, last: Steadiness, step: number) {
  const { engine, grid, links } = source;
  const cells = Math.ceil(grid.width / CELL) * Math.ceil(grid.height / CELL);
  const [seen, held] = [loadLevels(source, last.seen), putOrZeros(engine, last.held, cells)];
  const target = allocatePlane(engine, grid);
  const count = engine.scope(() => {
    if (last.target) {
      const [from, { length }] = [loadLevels(source, last.target), last.target.levels];
      engine.view(Uint8Array, target, length).set(engine.view(Uint8Array, from, length));
    }
    const planes = { source: source.plane, links, reference: loadLevels(source, reference), seen, target, held };
    return engine.load(library).holdSteady(putRecord(engine, SteadyingField, planes), putGrid(engine, grid), step);
  });
  const steadiness: Steadiness = { seen: copyLevels(source, seen) };
  if (count === 0) return { frame: source, steadiness };
  return {
    frame: { ...source, plane: target, samples: samplesOf(source, target) },
    steadiness: { ...steadiness, target: copyLevels(source, target), held: engine.takeBytes(held, cells) },
  };
}
