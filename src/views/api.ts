import type { Engine } from '../runtime/engine.js';
import type { ColorImage, DepthMap } from '../types.js';
import { augmentDepth } from './augment.js';
import { fitDepth } from './fit.js';
import { depthToPoints } from './points.js';
import { render } from './render.js';
import { reduceDepth, upsampleDepth } from './resize.js';
import { shotOf } from './scenes.js';
import type { AugmentOptions, CalibratedScene, PointOptions, RectifiedScene, UpsampleOptions } from './types.js';

export interface ViewCodec {
  /** Renders what a camera would see, from one or two pictures with depth. The result's data suits `ImageData`. */
  synthesizeView(scene: RectifiedScene | CalibratedScene): ColorImage;
  /** The x, y and z of every pixel, in row order. They are NaN for a hole, and for a pixel with no finite distance. */
  depthToPoints(map: DepthMap, options?: PointOptions): Float32Array;
  /** Shrinks a map by a whole factor, without mixing samples across a contour or with a hole. */
  reduceDepth(map: DepthMap, factor: number): DepthMap;
  /** Restores a reduced map to the size of its picture: by view matching with two pictures, or guided by colour with one. */
  upsampleDepth(map: DepthMap, options: UpsampleOptions): DepthMap;
  /** Removes bumps from contours where a stereo pair renders as well without them. It is not for measurements. */
  augmentDepth(map: DepthMap, options: AugmentOptions): DepthMap;
}

export const viewCodec = (engine: () => Engine): ViewCodec => ({
  synthesizeView: (scene) =>
    render(
      engine(),
      shotOf(scene, (view) => fitDepth(engine(), view)),
    ),
  depthToPoints: (map, options) => depthToPoints(engine(), map, options),
  reduceDepth: (map, factor) => reduceDepth(engine(), map, factor),
  upsampleDepth: (map, options) => upsampleDepth(engine(), map, options),
  augmentDepth: (map, options) => augmentDepth(engine(), map, options),
});
