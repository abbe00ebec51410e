// Contours, then blocks in the eigenvectors of their graphs. docs/format/graph.md specifies it.

import { lossyRevision } from '../lossy/decode.js';
import { decodeGraph } from './decode.js';

export const GRAPH_1 = /* @__PURE__ */ lossyRevision(
  { name: 'graph', id: 4, revision: 1, since: '1.0', sectionNames: ['contours', 'blocks'] },
  decodeGraph,
);
