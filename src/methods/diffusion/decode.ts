import { ByteReader } from '../../container/bytes.js';
import type { Payload } from '../../container/picture.js';
import { decodeContours } from '../../contours/index.js';
import { decodeStream } from '../../runtime/coder.js';
import type { Pointer } from '../../runtime/engine.js';
import type { LossyFrame } from '../../runtime/frame.js';
import { decodeDetails } from '../pyramid/details.js';
import { readLayers, sideStepOf } from './layers.js';
import { codeSides, diffuseSketch, startSketch } from './sketch.js';

export function decode(frame: LossyFrame, { sections, layers: bodies = [] }: Payload): { plane: Pointer } {
  const { engine } = frame;
  const reader = new ByteReader(sections[0]);
  const sideStep = sideStepOf(reader.u8());
  const layers = readLayers(bodies);
  const sketch = startSketch(frame, decodeDetails(frame, reader.rest()), sideStep);

  const contourLayers = layers.filter(({ contours }) => contours.length > 0);
  for (const { contours, levels } of contourLayers) {
    engine.scope(() => {
      const chains = decodeContours(sketch, contours);
      decodeStream(engine, levels, () => codeSides(sketch, chains));
    });
  }
  const prediction = sketch.levels;
  if (contourLayers.length > 0) diffuseSketch(sketch, prediction);

  const residual = layers[contourLayers.length];
  if (!residual) return { plane: prediction };
  return { plane: decodeDetails({ ...frame, links: sketch.links }, residual.levels, { prediction }) };
}
