// The default lossy method: contours, then a pyramid of the regions between them.

import { FIRST_MOVE_NETWORKS, type MoveNetworks } from '../../contours/model.js';
import { lazy } from '../../runtime/library.js';
import { expandNetwork } from '../../runtime/network.js';
import type { LossyState } from '../lossy/coder.js';
import { lossyRevision } from '../lossy/decode.js';
import { type ReferenceFrame, referenceOf } from '../lossy/reference.js';
import type { Release, Revision } from '../method.js';
import { decodePyramid } from './decode.js';
import { type DetailModel, FIRST_DETAIL_MODEL, SECOND_DETAIL_MODEL } from './model.js';
import { LIGHT_MOVES } from './networks-2.generated.js';

/** What differs between revisions. */
export interface PyramidFormat {
  moves: MoveNetworks;
  details: DetailModel;
}

export interface PyramidRevision extends Revision<LossyState<ReferenceFrame>> {
  format: PyramidFormat;
}

/** As a keyframe it leaves its levels behind, which are finer than integer samples. */
export const pyramidRevision = (revision: number, since: Release, format: PyramidFormat): PyramidRevision => ({
  format,
  moveNetworks: format.moves,
  ...lossyRevision<ReferenceFrame>(
    { name: 'pyramid', id: 0, revision, since, hasRuns: revision > 1, sectionNames: ['contours', 'details'] },
    (frame, payload) => {
      const plane = decodePyramid(format, frame, payload);
      return { plane, remember: () => referenceOf(frame, plane) };
    },
  ),
});

export const PYRAMID_1 = pyramidRevision(1, '1.0', { moves: FIRST_MOVE_NETWORKS, details: FIRST_DETAIL_MODEL });
export const PYRAMID_2 = pyramidRevision(2, '1.1', {
  moves: { ...FIRST_MOVE_NETWORKS, light: /* @__PURE__ */ lazy(() => expandNetwork(LIGHT_MOVES)) },
  details: SECOND_DETAIL_MODEL,
});
