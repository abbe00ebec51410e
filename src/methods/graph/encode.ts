import { encodeContours, findContours } from '../../contours/index.js';
import { encodeStream } from '../../runtime/coder.js';
import { withOwnLinks } from '../../runtime/frame.js';
import type { Prepare } from '../lossy/coder.js';
import { lossyEncoder } from '../lossy/encode.js';
import type { Revision } from '../method.js';
import { codeBlocks, reserveWorkspace } from './blocks.js';

/** The step, as a share of the one that gives `pyramid` the same quality. */
const STEP_SHARE = 1.2;
const MODES = { fast: 1, normal: 2, best: 4 };
/** Noise at the finest step takes under 7. */
const MAX_BYTES_PER_PIXEL = 8;

const prepareGraph: Prepare = (frame, settings) => {
  const { engine, grid, quantum = 0 } = frame;
  const workspace = reserveWorkspace(engine);
  return (step) => {
    const surface = withOwnLinks(frame);
    const found = findContours(frame, step, settings);
    const contours = encodeContours(surface, found.chains, settings).bytes;
    const original = { plane: found.plane, step: STEP_SHARE * step, modes: MODES[settings.effort], quantum };
    let plane = 0;
    const blocks = encodeStream(engine, MAX_BYTES_PER_PIXEL * grid.width * grid.height + 64, () => {
      plane = codeBlocks(surface, workspace, original);
    });
    return { payload: { sections: [contours, blocks] }, plane };
  };
};

export const graphEncoder = (revision: Revision) => lossyEncoder(revision, prepareGraph);
