// Runs the stages of shaped motion in ways that the public options do not offer.

import { countChains, encodeContours, traceContours } from '../../../src/contours/index.js';
import { methodNamed } from '../../../src/methods/encoders.js';
import { openSource } from '../../../src/methods/lossy/levels.js';
import { referenceOf, withoutHoles } from '../../../src/methods/lossy/reference.js';
import type { History } from '../../../src/methods/method.js';
import type { MotionSettings } from '../../../src/methods/motion/encode.js';
import { hintOf, move, sceneOf } from '../../../src/methods/motion/predict.js';
import { afterShaped, loadModels, type Reference } from '../../../src/methods/motion/reference.js';
import { searchField } from '../../../src/methods/motion/search.js';
import { defaultEngine } from '../../../src/runtime/engine.js';
import { copyPlane } from '../../../src/runtime/grid.js';
import { headerOf, mapOf } from '../../../src/samples.js';
import { trackOf } from '../../../src/sequence/metadata.js';
import { writeKeyframe, writePredicted } from '../../../src/sequence/packets.js';
import type { DepthMap } from '../../../src/types.js';
import type { Point } from '../support/curves.js';
import { mapPsnr } from '../support/quality.js';

/** One group at normal effort, in revision 1, whose predicted frames are all shaped. The bytes are those of its packets. */
export function motionPoint(frames: DepthMap[], step: number, wholeBlocks: boolean): Point {
  const engine = defaultEngine();
  const settings: MotionSettings = { effort: 'normal', step, wholeBlocks, kinds: ['shaped', 'intra'] };
  const [sent, received]: History<never>[] = [{}, {}];
  let bytes = 0;
  const maps = frames.map((frame, number) => {
    const header = headerOf(frame);
    const method = methodNamed(number === 0 ? 'pyramid' : 'motion', '1.0');
    const payload = engine.scope(() => method.encode(engine, header, frame.data, settings, sent));
    const group = { header, interMethod: methodNamed('motion', '1.0'), track: trackOf(header.metadata) };
    const packet =
      number === 0
        ? writeKeyframe({ number, header, method, payload }, group.interMethod)
        : writePredicted(number, header.metadata, payload, group);
    bytes += packet.length;
    return mapOf(
      header,
      engine.scope(() => method.decode(engine, header, payload, received)),
    );
  });
  return { bytes, quality: mapPsnr(frames, maps) };
}

export const CONTOUR_MODELS = ['von Mises', 'learned', 'learned with motion'];
const CONTOUR_STEP = 35;

/** For each model, over the frames after the first. Contours are coded exactly as traced, and their starts count. */
export function bitsPerEdgel(frames: DepthMap[]): number[] {
  const engine = defaultEngine();
  const bytes = CONTOUR_MODELS.map(() => 0);
  let edgels = 0;
  let previous: Reference | undefined;
  for (const map of frames) {
    engine.scope(() => {
      const frame = openSource(engine, headerOf(map), map.data);
      if (!previous) {
        previous = referenceOf(frame, frame.plane);
        return;
      }
      const scene = sceneOf(frame, previous, CONTOUR_STEP * frame.scale);
      searchField(frame, scene, 'normal');
      const chains = traceContours(frame, scene.step, { effort: 'normal', exact: true });
      const models = loadModels(engine, previous);
      const surfaces = bytes.map(() => ({ ...frame, links: copyPlane(engine, frame.grid, frame.links, 1) }));
      const moved = { memory: models.contours, hint: hintOf(surfaces[2], move(frame, scene)) };
      [{ contourModel: 'von-mises' } as const, {}, moved].forEach((options, i) => {
        bytes[i] += encodeContours(surfaces[i], chains, options).bytes.length;
      });
      edgels += countChains(engine, chains).edgels;
      previous = afterShaped(frame, withoutHoles(frame, frame.plane), previous, {
        stepCode: 0,
        field: scene.field,
        models,
      }).remember();
    });
  }
  return bytes.map((total) => (8 * total) / edgels);
}
