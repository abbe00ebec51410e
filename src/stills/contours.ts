import { CUT_EAST, CUT_SOUTH } from '../../assembly/runtime/grid.js';
import { checkBytes } from '../checks.js';
import { readPicture } from '../container/picture.js';
import { decodeContours } from '../contours/index.js';
import { openCanvas } from '../methods/lossy/levels.js';
import { REVISIONS } from '../methods/registry.js';
import type { Engine } from '../runtime/engine.js';
import type { Bytes, DecodeOptions } from '../types.js';
import { checkDecodeOptions } from './decode.js';

export function extractContours(engine: Engine, bytes: Bytes, options: DecodeOptions = {}): Uint8Array<ArrayBuffer> {
  checkDecodeOptions(options);
  const { header, method, payload } = readPicture(checkBytes(bytes), REVISIONS, options);
  const { width, height } = header;
  const contours = payload.sections[method.sectionNames.indexOf('contours')];
  if (!contours) return new Uint8Array(width * height);
  return engine.scope(() => {
    const canvas = openCanvas(engine, header, payload.sections[0], { hasRuns: method.hasRuns });
    const { stride } = canvas.grid;
    const before = engine.takeBytes(canvas.links, height * stride);
    decodeContours(canvas, contours, { networks: method.moveNetworks });
    const after = engine.view(Uint8Array, canvas.links, height * stride);
    return new Uint8Array(width * height).map((_, i) => {
      const pixel = i + Math.floor(i / width) * (stride - width);
      return after[pixel] & ~before[pixel] & (CUT_EAST | CUT_SOUTH);
    });
  });
}
