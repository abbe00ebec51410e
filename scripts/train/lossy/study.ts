// The networks of the pyramid's second revision, and how a map is turned into examples for them.

import { LIGHT_INPUTS } from '../../../assembly/contours/light.js';
import { OUTPUTS } from '../../../assembly/methods/pyramid/bins.js';
import { DETAILS } from '../../../assembly/methods/pyramid/family.js';
import { DETAIL_INPUTS } from '../../../assembly/methods/pyramid/features/common.js';
import { CHANNELS, CORRECTIONS, INPUT_CHANNELS } from '../../../assembly/methods/pyramid/filter/layout.js';
import { GROUP } from '../../../assembly/runtime/network/layer.js';
import { FIRST_MOVE_NETWORKS } from '../../../src/contours/model.js';
import { openSource } from '../../../src/methods/lossy/levels.js';
import { ERROR_PER_BIT } from '../../../src/methods/pyramid/details.js';
import { DEEP_FILTER, SHARP_FILTER, SOFT_FILTER } from '../../../src/methods/pyramid/filter.js';
import { LIGHT_AMPLITUDES } from '../../../src/methods/pyramid/format.js';
import { SECOND_DETAIL_MODEL } from '../../../src/methods/pyramid/model.js';
import { detailsOf, outlineOf } from '../../../src/methods/pyramid/outline.js';
import { characterOf } from '../../../src/methods/pyramid/trials.js';
import { expandNetwork } from '../../../src/runtime/network.js';
import { headerOf } from '../../../src/samples.js';
import { type Style, type TrainingMap, varied } from './maps.js';
import {
  type Batch,
  filterExamples,
  MOVE_OUTPUTS,
  moveExamples,
  nodeExamples,
  RecordingEngine,
  recordNodes,
  WINDOW_SIDE,
} from './record.js';
import { ExampleSet } from './sets.js';

export function setsIn(folder: string) {
  const details = { details: DETAILS, errorPerBit: ERROR_PER_BIT, rate: 4e-3, decay: 0.01 };
  const filter = {
    side: WINDOW_SIDE,
    inputs: INPUT_CHANNELS,
    channels: CHANNELS,
    corrections: CORRECTIONS,
    rate: 2e-3,
    decay: 0.01,
  };
  return {
    moves: new ExampleSet(folder, 'moves', {
      widths: [LIGHT_INPUTS, GROUP, GROUP, MOVE_OUTPUTS],
      details: 0,
      rate: 6e-3,
      decay: 0.01,
    }),
    full: new ExampleSet(folder, 'full', { widths: [DETAIL_INPUTS, 64, 32, OUTPUTS], ...details }),
    light: new ExampleSet(folder, 'light', { widths: [DETAIL_INPUTS, 32, 16, OUTPUTS], ...details }),
    soft: new ExampleSet(folder, 'soft', { depth: 3, ...filter }),
    deep: new ExampleSet(folder, 'deep', { depth: 6, ...filter }),
  };
}
export type Sets = ReturnType<typeof setsIn>;

const TABLE_NAMES = {
  moves: 'LIGHT_MOVES',
  full: 'FULL_DETAILS',
  light: 'LIGHT_DETAILS',
  soft: 'SOFT_RESTORATION',
  deep: 'DEEP_RESTORATION',
};

export const sourceOf = (sets: Sets): string =>
  Object.entries(TABLE_NAMES)
    .map(([key, name]) => `export const ${name} = ${JSON.stringify(sets[key as keyof Sets].network())};\n`)
    .join('');

/** Empties the sets, and codes each map at a random step with the networks as they stand. */
export function study(
  maps: (TrainingMap & { style: Style })[],
  sets: Sets,
  random: () => number,
  hasFilters: boolean,
): void {
  const engine = new RecordingEngine('simd');
  const [moves, full, light] = [sets.moves, sets.full, sets.light].map((set) => {
    const network = expandNetwork(set.network());
    return () => network;
  });
  const format = {
    moves: { ...FIRST_MOVE_NETWORKS, light: moves },
    details: { ...SECOND_DETAIL_MODEL, full, light, filters: undefined },
  };
  const keep = (set: ExampleSet, { examples, weights }: Batch) => set.add(examples, weights);
  for (const set of Object.values(sets)) set.clear();

  maps.forEach(({ map: whole, unit, style }, index) => {
    const map = varied(whole, random);
    engine.scope(() => {
      const frame = openSource(engine, headerOf(map), map.data);
      // The fine steps are those of a base under an error bound.
      const isFine = random() < (unit > 1 && style !== 'sensor' ? 0.5 : 0.04);
      const step = unit * frame.scale * (isFine ? 0.7 * 7 ** random() : 4 * 30 ** random());
      const judged = characterOf(format, frame, step, { effort: 'normal' });
      const character = { softness: judged.softness, hasRamps: judged.hasRamps };
      const isSoft = character.softness > 0 || style === 'network';
      const outline = outlineOf(format, frame, step, { effort: 'normal' }, character);
      const settings = { effort: random() < 0.5 ? 'best' : 'normal' } as const;
      let bytes = 100 + outline.contours.length;
      const nodes = recordNodes(engine, map.data.length, () => {
        bytes += detailsOf(format, frame, step, settings, { ...outline, floor: 0 }).bytes.length;
      });

      // Sizes are compared by ratio, so the examples of a small stream count for more.
      const weight = (style === 'sensor' ? 0.5 : style === 'sharp' ? 1.5 : 1) / bytes ** 0.6;
      keep(
        sets.moves,
        moveExamples(frame, outline.contours, format.moves, {
          quota: 1500,
          weight: (style === 'sharp' ? 1.5 : 1) * weight,
          random,
        }),
      );
      // Without ramps, all but the roughest nodes go to the light network.
      const share = character.hasRamps ? 1 : 0.3;
      keep(sets.full, nodeExamples(nodes, Number.POSITIVE_INFINITY, { quota: 2000, weight: share * weight, random }));
      if (!character.hasRamps)
        keep(sets.light, nodeExamples(nodes, LIGHT_AMPLITUDES[0], { quota: 2000, weight, random }));
      if (style === 'sensor' || !hasFilters) return;
      const sampling = { quota: 20, weight: weight / bytes ** 0.1, random };
      const filterBatch = (plane: number, kind: number) =>
        filterExamples(
          { ...frame, links: outline.links, uncut: frame.links, plane, step },
          frame.plane,
          kind,
          index + 1,
          sampling,
        );
      // Each filter learns from what it will be given: the deep one at best effort, and the other above a floor too.
      const takesAlternative = !isSoft && random() < 0.7;
      const thorough = detailsOf(format, frame, step, { effort: 'best' }, { ...outline, takesAlternative });
      keep(sets.deep, filterBatch(thorough.plane, isSoft ? DEEP_FILTER : SHARP_FILTER));
      if (isSoft)
        keep(sets.soft, filterBatch(detailsOf(format, frame, step, { effort: 'normal' }, outline).plane, SOFT_FILTER));
    });
  });
}
