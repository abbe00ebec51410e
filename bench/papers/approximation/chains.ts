// A map's contours, before and after approximation, apart from the quantiser that usually chooses them.

import { CHAIN_WORDS, CHAINS_HEADER_WORDS } from '../../../assembly/contours/chains.js';
import { encodeContours, findContours } from '../../../src/contours/index.js';
import { codeBlocks, reserveWorkspace } from '../../../src/methods/graph/blocks.js';
import { openSource, samplesOf } from '../../../src/methods/lossy/levels.js';
import { encodeStream } from '../../../src/runtime/coder.js';
import type { Engine, Pointer } from '../../../src/runtime/engine.js';
import { headerOf } from '../../../src/samples.js';
import type { DepthMap } from '../../../src/types.js';

function directionsOf(engine: Engine, chains: Pointer): number[][] {
  const [count, capacity] = engine.view(Int32Array, chains, CHAINS_HEADER_WORDS);
  const steps = chains + 4 * (CHAINS_HEADER_WORDS + CHAIN_WORDS * capacity);
  return Array.from({ length: count }, (_, chain) => {
    const [, first, length] = engine.view(
      Int32Array,
      chains + 4 * (CHAINS_HEADER_WORDS + CHAIN_WORDS * chain),
      CHAIN_WORDS,
    );
    return [...engine.takeBytes(steps + first, length)];
  });
}

/** Finds the contours that a quantiser step calls for, and cuts them into a frame's links. */
function codeContours(engine: Engine, map: DepthMap, step: number, contourApproximation: number) {
  const frame = openSource(engine, headerOf(map), map.data);
  const settings = { effort: 'normal', contourModel: 'von-mises', contourApproximation } as const;
  const { chains, plane } = findContours(frame, step * frame.scale, settings);
  return { frame, chains, plane, bytes: encodeContours(frame, chains, settings).bytes.length };
}

/** The chains' directions, and their bytes in the von Mises model. */
export function contoursOf(engine: Engine, map: DepthMap, step: number, horizon: number) {
  return engine.scope(() => {
    const { chains, bytes } = codeContours(engine, map, step, horizon);
    return { chains: directionsOf(engine, chains), bytes };
  });
}

/** The graph method at each of `steps`, always with the contours of `contourStep`. The container is not counted. */
export function withFixedContours(
  engine: Engine,
  map: DepthMap,
  contourStep: number,
  horizon: number,
  steps: number[],
) {
  return engine.scope(() => {
    const { frame, plane, bytes } = codeContours(engine, map, contourStep, horizon);
    const workspace = reserveWorkspace(engine);
    return steps.map((step) => {
      let decoded = 0;
      const blocks = encodeStream(engine, map.data.length, () => {
        decoded = codeBlocks(frame, workspace, { plane, step: step * frame.scale, modes: 1, quantum: frame.scale });
      });
      const data = engine.takeSamples(frame.header.type, samplesOf(frame, decoded), map.data.length);
      return { bytes: bytes + blocks.length, map: { ...map, data } };
    });
  });
}
