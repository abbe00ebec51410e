import type { Payload } from '../../container/picture.js';
import { decodeContours } from '../../contours/index.js';
import { aside, resuming } from '../../runtime/aside.js';
import { decodeStream } from '../../runtime/coder.js';
import type { LossyFrame } from '../../runtime/frame.js';
import { decodePyramid } from '../pyramid/decode.js';
import { decodeDetails } from '../pyramid/details.js';
import { codeBlocks, codePatches } from './blocks.js';
import { codeFlag, codeStep, SHAPED_STEPS, stepOf } from './header.js';
import { codeField, finishShaped, hintOf, move, refit, sceneOf } from './predict.js';
import { afterIntra, afterShaped, loadModels, type Predicted, type Reference } from './reference.js';
import type { MotionFormat } from './revisions.js';

/** The motion section is the open stream. */
function decodeShaped(
  format: MotionFormat,
  frame: LossyFrame,
  [contours, details]: Uint8Array[],
  previous: Reference,
): Predicted {
  const { engine } = frame;
  const models = loadModels(engine, previous);
  const isQuick = format.hasShortcuts && codeFlag(engine);
  const predicts = codeFlag(engine);
  const stepCode = codeStep(engine, SHAPED_STEPS, 0, previous.shaped?.stepCode);
  const scene = sceneOf(frame, previous, stepOf(engine, SHAPED_STEPS, stepCode));
  codeField(frame, scene, models);
  const moved = move(frame, scene);
  const hinting = { networks: format.moves, memory: models.contours, hint: hintOf(frame, moved) };
  aside(engine, () => decodeContours(frame, contours, hinting));
  const prediction = predicts ? refit(frame, scene, moved, { isQuick, models }) : undefined;
  const plane = resuming(engine, () => decodeDetails(frame, details, { prediction, model: format.pyramid.details }));
  finishShaped(frame, scene, plane, isQuick);
  const tiles = isQuick ? codePatches(frame, plane, previous) : previous.tiles;
  return afterShaped(
    frame,
    plane,
    { ...previous, tiles },
    { stepCode, field: scene.field, models },
    previous.shaped?.models,
  );
}

export function decodeFrame(format: MotionFormat, frame: LossyFrame, payload: Payload, previous: Reference): Predicted {
  const [motion, ...sections] = payload.sections;
  if (motion.length === 0) return afterIntra(frame, decodePyramid(format.pyramid, frame, { sections }), previous);
  return decodeStream(frame.engine, motion, () =>
    format.hasShortcuts && codeFlag(frame.engine)
      ? codeBlocks(frame, previous)
      : decodeShaped(format, frame, sections, previous),
  );
}
