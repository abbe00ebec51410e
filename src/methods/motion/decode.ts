import type { Payload } from '../../container/picture.js';
import { decodeContours } from '../../contours/index.js';
import { decodeStream } from '../../runtime/coder.js';
import type { LossyFrame } from '../../runtime/frame.js';
import type { Attempt } from '../lossy/coder.js';
import { referenceOf } from '../lossy/reference.js';
import { decodePyramid } from '../pyramid/decode.js';
import { decodeDetails } from '../pyramid/details.js';
import type { PyramidFormat } from '../pyramid/revisions.js';
import { codeInterHeader, stepOf } from './header.js';
import { aside, codeField, hintOf, move, refit, sceneOf } from './predict.js';
import { loadModels, type Reference, remembered, saveModels } from './reference.js';

export function decodeFrame(
  intra: PyramidFormat,
  frame: LossyFrame,
  { sections: [motion, contours, details] }: Payload,
  previous: Reference,
): Omit<Attempt<Reference>, 'payload'> {
  if (motion.length === 0) {
    return remembered(frame, { plane: decodePyramid(intra, frame, { sections: [contours, details] }) }, previous);
  }
  const { engine } = frame;
  const models = loadModels(engine, previous);
  const { stepCode, scene, prediction } = decodeStream(engine, motion, () => {
    const { predicts, stepCode } = codeInterHeader(engine, { predicts: false, stepCode: 0 }, previous.stepCode);
    const scene = sceneOf(frame, previous, stepOf(engine, stepCode));
    codeField(frame, scene, models);
    const moved = move(frame, scene);
    aside(engine, () => decodeContours(frame, contours, { memory: models.contours, hint: hintOf(frame, moved) }));
    return { stepCode, scene, prediction: predicts ? refit(frame, scene, moved, models) : undefined };
  });
  const plane = decodeDetails(frame, details, { prediction });
  return {
    plane,
    remember: () => ({ ...referenceOf(frame, plane), ...saveModels(frame, models, scene.field), stepCode }),
  };
}
