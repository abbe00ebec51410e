// The encoder of shaped frames.

import { encodeContours, findContours } from '../../contours/index.js';
import { encodeStream } from '../../runtime/coder.js';
import type { Pointer } from '../../runtime/engine.js';
import type { SourceFrame } from '../../runtime/frame.js';
import { copyPlane } from '../../runtime/grid.js';
import type { Attempt } from '../lossy/coder.js';
import type { Settings } from '../method.js';
import { encodeDetails } from '../pyramid/details.js';
import { codeFlag, codeStep, SHAPED_STEPS, stepCodeOf, stepOf } from './header.js';
import { aside, codeField, hintOf, move, refit, sceneOf } from './predict.js';
import { afterShaped, fieldBytes, loadModels, type Reference } from './reference.js';
import type { MotionFormat } from './revisions.js';
import { pruneChains, searchField } from './search.js';

export interface ShapedSettings extends Settings {
  /** For experiments: never splits a block into two parts. */
  wholeBlocks?: boolean;
}

/** `predicts` is whether the moved frame predicts the levels, and not only the contours. */
export function prepareShaped(
  format: MotionFormat,
  source: SourceFrame,
  settings: ShapedSettings,
  previous: Reference,
): (step: number, predicts: boolean) => Attempt<Reference> {
  const { engine, grid } = source;
  /** The passes of a rate search share a motion field while their steps are within an octave of its own. */
  let found: { stepCode: number; field: Uint8Array } | undefined;

  function sceneAt(step: number) {
    const wanted = stepCodeOf(engine, SHAPED_STEPS, step);
    if (found && Math.abs(found.stepCode - wanted) > SHAPED_STEPS.perOctave) found = undefined;
    const stepCode = found?.stepCode ?? wanted;
    const scene = sceneOf(source, previous, stepOf(engine, SHAPED_STEPS, stepCode), found?.field);
    if (!found) {
      searchField(source, scene, settings.effort, !settings.wholeBlocks);
      found = { stepCode, field: engine.takeBytes(scene.field, fieldBytes(grid)) };
    }
    return { stepCode, scene };
  }

  return (step, predicts) => {
    const { stepCode, scene } = sceneAt(step);
    const { chains, plane: levels } = findContours(source, step, settings);
    const frame = { ...source, plane: levels };
    const surface = { ...frame, links: copyPlane(engine, grid, frame.links, 1) };
    const models = loadModels(engine, previous);
    const moved = move(source, scene);
    let contours: Uint8Array = new Uint8Array(0);
    let prediction: Pointer | undefined;
    const motion = encodeStream(engine, 4 * fieldBytes(grid) + 64, () => {
      if (format.hasBlocks) codeFlag(engine, false);
      codeFlag(engine, predicts);
      codeStep(engine, SHAPED_STEPS, stepCode, previous.shaped?.stepCode);
      codeField(frame, scene, models);
      contours = aside(engine, () => {
        const kept = predicts ? pruneChains(frame, scene, moved, chains) : chains;
        const options = { ...settings, memory: models.contours, hint: hintOf(surface, moved) };
        return encodeContours(surface, kept, options).bytes;
      });
      if (predicts) prediction = refit(surface, scene, moved, models, levels);
    });
    const { bytes, plane } = encodeDetails(surface, levels, step, {
      ...settings,
      prediction,
      model: format.pyramid.details,
    });
    return {
      // A stream of zeros is written as no bytes at all, which here would mean an intra frame.
      payload: { sections: [motion.length > 0 ? motion : new Uint8Array(1), contours, bytes] },
      ...afterShaped(surface, plane, previous, { stepCode, field: scene.field, models }),
    };
  };
}
