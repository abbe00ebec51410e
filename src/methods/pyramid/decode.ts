import type { Payload } from '../../container/picture.js';
import { decodeContours } from '../../contours/index.js';
import type { Pointer } from '../../runtime/engine.js';
import { type LossyFrame, withOwnLinks } from '../../runtime/frame.js';
import { decodeDetails } from './details.js';
import type { PyramidFormat } from './revisions.js';

export function decodePyramid(format: PyramidFormat, frame: LossyFrame, { sections }: Payload): Pointer {
  const [contours, details] = sections;
  const surface = withOwnLinks(frame);
  frame.engine.scope(() => decodeContours(surface, contours, { networks: format.moves }));
  return decodeDetails(surface, details, { uncut: frame.links, model: format.details });
}
