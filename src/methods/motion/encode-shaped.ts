// The encoder of shaped frames.

import { encodeContours, findContours } from '../../contours/index.js';
import { aside, resuming } from '../../runtime/aside.js';
import { type SourceFrame, withOwnLinks } from '../../runtime/frame.js';
import type { Attempt } from '../lossy/coder.js';
import type { Settings } from '../method.js';
import { encodeDetails } from '../pyramid/details.js';
import { FLOORS } from '../pyramid/format.js';
import { encodeMotion, encodePatches } from './encode-blocks.js';
import { codeFlag, codeStep, SHAPED_STEPS, stepCodeOf, stepOf } from './header.js';
import { codeField, finishShaped, hintOf, move, refit, sceneOf } from './predict.js';
import { afterShaped, fieldBytes, loadModels, type Predicted, type Reference } from './reference.js';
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
    const { chains, plane: levels } = findContours(source, step, settings, { networks: format.pyramid.moves });
    const frame = { ...source, plane: levels };
    let sections!: Uint8Array[];
    let predicted!: Predicted;
    const motion = encodeMotion(source, () => {
      const surface = withOwnLinks(frame);
      const models = loadModels(engine, previous);
      if (format.hasShortcuts) codeFlag(engine, false);
      const isQuick = format.hasShortcuts && codeFlag(engine, settings.effort !== 'best');
      codeFlag(engine, predicts);
      codeStep(engine, SHAPED_STEPS, stepCode, previous.shaped?.stepCode);
      codeField(frame, scene, models);
      const moved = move(source, scene);
      const contours = aside(engine, () => {
        const kept = predicts ? pruneChains(frame, scene, moved, chains) : chains;
        const options = { ...settings, networks: format.moves, memory: models.contours, hint: hintOf(surface, moved) };
        return encodeContours(surface, kept, options).bytes;
      });
      const prediction = predicts ? refit(surface, scene, moved, { isQuick, models, source: levels }) : undefined;
      const options = {
        effort: settings.effort,
        model: format.pyramid.details,
        prediction,
        floor: isQuick ? Math.max(...FLOORS) : 0,
      };
      const { bytes, plane } = resuming(engine, () => encodeDetails(surface, levels, step, options));
      finishShaped(surface, scene, plane, isQuick);
      const tiles = isQuick ? encodePatches(source, plane, step, settings, previous) : previous.tiles;
      sections = [contours, bytes];
      predicted = afterShaped(surface, plane, { ...previous, tiles }, { stepCode, field: scene.field, models });
    });
    return { payload: { sections: [motion, ...sections] }, ...predicted };
  };
}
