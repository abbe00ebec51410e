import { decodeContours } from '../../contours/index.js';
import { decodeStream } from '../../runtime/coder.js';
import { withOwnLinks } from '../../runtime/frame.js';
import type { DecodeLevels } from '../lossy/coder.js';
import { codeBlocks, reserveWorkspace } from './blocks.js';

export const decodeGraph: DecodeLevels = (frame, { sections: [contours, blocks] }) => {
  const { engine } = frame;
  const surface = withOwnLinks(frame);
  engine.scope(() => decodeContours(surface, contours));
  return { plane: decodeStream(engine, blocks, () => codeBlocks(surface, reserveWorkspace(engine))) };
};
