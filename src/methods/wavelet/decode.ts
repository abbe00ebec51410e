import { MAX_LEVEL } from '../../../assembly/runtime/grid.js';
import type { Payload } from '../../container/picture.js';
import { decodeContours } from '../../contours/index.js';
import { corrupt } from '../../errors.js';
import type { Pointer } from '../../runtime/engine.js';
import type { LossyFrame } from '../../runtime/frame.js';
import { copyPlane } from '../../runtime/grid.js';
import { decodeLayer } from './embedded.js';
import { Shape } from './shape.js';

export function decodeWavelet(frame: LossyFrame, { sections: [contours], layers = [] }: Payload): { plane: Pointer } {
  if (layers.length > 1) throw corrupt('it has more than one wavelet layer');
  const { engine, grid } = frame;
  const links = copyPlane(engine, grid, frame.links, 1);
  engine.scope(() => decodeContours({ engine, grid, links }, contours));
  const [plane] = decodeLayer(new Shape(engine, grid, links), layers[0] ?? new Uint8Array(0), 1, MAX_LEVEL / 2);
  return { plane };
}
