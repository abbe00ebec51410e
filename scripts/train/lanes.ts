// Trains the lane coder's priors: `npx tsx scripts/train/lanes.ts <path>.generated.ts`, after a build.
// Each clip is coded from flat priors, and the counts that its model ends with are its vote.

import { INCREMENT } from '../../assembly/methods/lanes/format.js';
import * as layout from '../../assembly/methods/lanes/layout.js';
import { priorOf } from '../../assembly/methods/lanes/model.js';
import { exactEncoder } from '../../src/methods/exact/encode.js';
import type { ExactState } from '../../src/methods/exact/history.js';
import type { History } from '../../src/methods/method.js';
import { encodeLanes } from '../../src/methods/predictive/encode.js';
import { startingCoder, ZERO_CODE } from '../../src/methods/predictive/lanes/coder.js';
import type { LanesModel } from '../../src/methods/predictive/lanes/frame.js';
import { NO_PREDICTOR } from '../../src/methods/predictive/lanes/predictor.js';
import { defaultEngine } from '../../src/runtime/engine.js';
import { headerOf } from '../../src/samples.js';
import { renderScene } from '../../src/scene/index.js';
import type { DepthMap } from '../../src/types.js';
import { corpusList, corpusMap } from '../corpus.js';
import { tableWriter } from './table.js';

const { CONTEXTS, TOKENS, SMOOTH_CONTEXTS } = layout;
const PRIORS = priorOf(CONTEXTS - 1) + 1;
/** How many symbols a prior is worth. */
const STRENGTH = 20;
/** A context's vote saturates at about this many symbols. */
const FULL_VOTE = 200;
/** A prior with few votes leans on those of its family by this many. */
const FAMILY_VOTES = 16;

const writeTable = tableWriter(process.argv[2], 'Rendered scenes, in millimetres');
const engine = defaultEngine();
const flat = startingCoder(engine, String.fromCharCode(ZERO_CODE + 1).repeat(PRIORS * TOKENS));
const votes = Array.from({ length: PRIORS }, () => new Float64Array(TOKENS));
const sum = (values: Iterable<number>): number => [...values].reduce((a, b) => a + b, 0);

function vote(frames: DepthMap[], maxError = 0): void {
  const encode = exactEncoder<LanesModel>({
    maxDensity: 1,
    encode(frame, ranked, past, settings, capacity) {
      const size = frame.isInteger || ranked.palette.indexed ? 2 : 4;
      const model = past.model ?? { size, planes: [{ coder: flat, predictor: NO_PREDICTOR, age: 1 }] };
      return encodeLanes(frame, ranked, { ...past, model }, settings, capacity);
    },
  });
  const history: History<ExactState<LanesModel>> = {};
  for (const map of frames)
    engine.scope(() => encode(engine, headerOf(map), map.data, { effort: 'normal', maxError }, history));
  const counts = new Int32Array((history.state?.model?.planes[0].coder ?? flat).buffer, layout.COUNTS);
  for (let context = 0; context < CONTEXTS; context++) {
    const seen = Array.from(
      counts.subarray(context * TOKENS, (context + 1) * TOKENS),
      (count) => Math.max((count & 0xffff) - 1, 0) / INCREMENT,
    );
    // The smooth contexts that look at a reference expect other things than a still's.
    if (context >= SMOOTH_CONTEXTS && context < layout.FIRST_COARSE_CONTEXT) continue;
    for (const [token, count] of seen.entries())
      votes[priorOf(context)][token] += (count * FULL_VOTE) / (sum(seen) + FULL_VOTE);
  }
}

const mapsIn = (folder: string): string[] => corpusList(folder).filter((name) => /\.(png|pfm)$/.test(name));
for (const folder of ['training-sensor', 'training-recordings']
  .flatMap(corpusList)
  .filter((name) => !name.includes('.'))) {
  const frames = mapsIn(folder).slice(0, 3).map(corpusMap);
  for (const maxError of [0, 8]) vote(frames, maxError);
}
for (const name of [...mapsIn('training'), ...mapsIn('training-network').filter((_, i) => i % 3 === 0)])
  vote([corpusMap(name)]);
for (let seed = 1; seed <= 8; seed++) {
  const { width, height, data } = renderScene({ width: 480, height: 360, seed }).depth;
  vote([{ width, height, data: Uint16Array.from(data, (meters) => meters * 1000) }]);
}

/** Smooth priors of one class and fraction; coarse ones of a class; those beside holes of one pattern. */
function familyOf(prior: number): string {
  const firstHole = priorOf(layout.FIRST_HOLE_CONTEXT);
  return prior < SMOOTH_CONTEXTS
    ? `smooth ${prior % 64}`
    : prior < firstHole
      ? `coarse ${prior >> 3}`
      : `hole ${prior % 32}`;
}

const characters = votes.flatMap((own, prior) => {
  const family = Array.from(
    own,
    (_, token) => 0.2 + sum(votes.filter((_, other) => familyOf(other) === familyOf(prior)).map((row) => row[token])),
  );
  const blend = Array.from(own, (count, token) => count + (FAMILY_VOTES * family[token]) / sum(family));
  return blend.map((count) => Math.max(Math.round(Math.sqrt((STRENGTH * INCREMENT * count) / sum(blend))), 1));
});
writeTable(`export const PRIORS =\n  '${characters.map((root) => String.fromCharCode(ZERO_CODE + root)).join('')}';\n`);
