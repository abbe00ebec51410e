import library from '#kernels/pyramid';
import { encodeContours, findContours } from '../../contours/index.js';
import { encodeStream } from '../../runtime/coder.js';
import type { Pointer } from '../../runtime/engine.js';
import type { SourceFrame } from '../../runtime/frame.js';
import { copyPlane } from '../../runtime/grid.js';
import type { Attempt, Pass } from '../lossy/coder.js';
import { lossyEncoder } from '../lossy/encode.js';
import { referenceOf } from '../lossy/reference.js';
import type { Settings } from '../method.js';
import { ERROR_PER_BIT, encodeDetails } from '../pyramid/details.js';
import { preparePyramid } from '../pyramid/encode.js';
import { codeInterHeader, STEP_CODES_PER_OCTAVE, stepCodeOf, stepOf } from './header.js';
import { aside, codeField, hintOf, type Moved, move, refit, type Scene, sceneOf } from './predict.js';
import { fieldBytes, loadModels, type Reference, remembered, saveModels } from './reference.js';
import type { MotionRevision } from './revisions.js';
import { pruneChains, searchField } from './search.js';
import {
  afterBothWays,
  afterLoss,
  afterOneWay,
  isHopeless,
  NO_STREAK,
  type Streak,
  triesAlone,
  triesMotion,
} from './streak.js';

export interface MotionSettings extends Settings {
  /** For experiments: never splits a block into two parts. */
  wholeBlocks?: boolean;
}

/** What the ways to code a frame at one step have in common. */
interface Draft {
  frame: SourceFrame;
  settings: Settings;
  previous: Reference;
  step: number;
  stepCode: number;
  scene: Scene;
  moved: Moved;
  chains: Pointer;
}

function encodeMoved(draft: Draft, predicts: boolean): Attempt<Reference> {
  const { frame, settings, previous, step, stepCode, scene, moved, chains } = draft;
  const { engine, grid } = frame;
  const models = loadModels(engine, previous);
  const surface = { ...frame, links: copyPlane(engine, grid, frame.links, 1) };
  let contours: Uint8Array = new Uint8Array(0);
  let prediction: Pointer | undefined;
  const motion = encodeStream(engine, 4 * fieldBytes(grid) + 64, () => {
    codeInterHeader(engine, { predicts, stepCode }, previous.stepCode);
    codeField(frame, scene, models);
    contours = aside(engine, () => {
      const kept = predicts ? pruneChains(frame, scene, moved, chains) : chains;
      return encodeContours(surface, kept, { ...settings, memory: models.contours, hint: hintOf(surface, moved) })
        .bytes;
    });
    if (predicts) prediction = refit(surface, scene, moved, models, frame.plane);
  });
  const { bytes, plane } = encodeDetails(surface, frame.plane, step, { ...settings, prediction });
  return {
    // A stream of zeros is written as no bytes at all, which here would mean a frame that is coded alone.
    payload: { sections: [motion.length > 0 ? motion : new Uint8Array(1), contours, bytes] },
    plane,
    remember: () => ({ ...referenceOf(frame, plane), ...saveModels(frame, models, scene.field), stepCode }),
  };
}

/** Rate and distortion together, in bits. */
function costOf({ engine, grid, plane }: SourceFrame, step: number, attempt: Attempt<Reference>): number {
  const error = engine.load(library).planeError(plane, attempt.plane, grid.width, grid.height, grid.stride);
  const bytes = attempt.payload.sections.reduce((sum, { length }) => sum + length, 0);
  return 8 * bytes + error / (ERROR_PER_BIT * step * step);
}

const withStreak = (attempt: Attempt<Reference>, streak: Streak): Attempt<Reference> => ({
  ...attempt,
  remember: () => ({ ...(attempt.remember?.() as Reference), streak }),
});

function prepareFrame(
  { intra }: MotionRevision,
  source: SourceFrame,
  settings: MotionSettings,
  previous: Reference,
): Pass<Reference> {
  const { engine, grid } = source;
  const alone = preparePyramid(intra, source, settings);
  const encodeAlone: Pass<Reference> = (step, isSettled) => {
    const { payload, ...rest } = remembered(source, alone(step, isSettled), previous);
    return { ...rest, payload: { sections: [new Uint8Array(0), ...payload.sections] } };
  };
  const { streak = NO_STREAK } = previous;
  const isThorough = settings.effort === 'best';
  if (!isThorough && !triesMotion(streak))
    return (step, isSettled) => withStreak(encodeAlone(step, isSettled), afterOneWay(streak, -1));

  /** The passes of a rate search share a motion field while their steps are within an octave of its own. */
  let found: { stepCode: number; field: Uint8Array; unexplained: number } | undefined;
  return (step, isSettled) => {
    const wanted = stepCodeOf(engine, step);
    if (found && Math.abs(found.stepCode - wanted) > STEP_CODES_PER_OCTAVE) found = undefined;
    const stepCode = found?.stepCode ?? wanted;
    const scene = sceneOf(source, previous, stepOf(engine, stepCode), found?.field);
    if (!found) {
      const unexplained = searchField(source, scene, settings.effort, !settings.wholeBlocks);
      found = { stepCode, unexplained, field: engine.takeBytes(scene.field, fieldBytes(grid)) };
    }
    if (!isThorough && isHopeless(found.unexplained))
      return withStreak(encodeAlone(step, isSettled), afterLoss(streak, found.unexplained));
    const { chains, plane } = findContours(source, step, settings);
    const frame = { ...source, plane };
    const draft = { frame, settings, previous, step, stepCode, scene, moved: move(source, scene), chains };
    const attempts = [encodeMoved(draft, true)];
    if (isThorough) attempts.push(encodeMoved(draft, false));
    else if (!triesAlone(streak, found.unexplained)) return withStreak(attempts[0], afterOneWay(streak, 1));
    const costs = attempts.map((attempt) => costOf(frame, step, attempt));
    const least = Math.min(...costs);
    const single = encodeAlone(step, isSettled);
    const cost = costOf(frame, step, single);
    return withStreak(
      least <= cost ? attempts[costs.indexOf(least)] : single,
      afterBothWays(streak, found.unexplained, least, cost),
    );
  };
}

export const motionEncoder = (revision: MotionRevision) =>
  lossyEncoder<Reference>(revision, (frame, settings, previous) =>
    prepareFrame(revision, frame, settings, previous as Reference),
  );
