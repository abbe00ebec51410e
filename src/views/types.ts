// What the functions on views take.

import type { Camera, ColorImage, DepthMap } from '../types.js';

/** A picture and its depth, with the same field of view. For `synthesizeView`, their sizes may differ. */
export interface ColorAndDepth {
  color: ColorImage;
  depth: DepthMap;
}

/** How a map's samples become disparities between the two cameras of a rectified pair. */
export interface StereoOptions {
  /** Pixels of disparity for each unit of a sample. The default is the map's own. */
  disparityScale?: number;
  /** For maps of distance or inverse depth, which also need their `camera`: the distance between the two cameras. */
  baseline?: number;
}

/** A point at x in the left view is at x - disparity in the right one. At least one view is given. */
export interface RectifiedScene extends StereoOptions {
  left?: ColorAndDepth;
  right?: ColorAndDepth;
  /** 0 is the left camera and 1 the right; beyond them it extrapolates. */
  position: number;
}

/** A point p of the world is at `rotation * p + translation` for the camera, with x right, y down and z ahead. */
export interface PosedCamera extends Camera {
  /** The second entry of the intrinsic matrix. The default is 0. */
  skew?: number;
  /** Nine numbers, row by row. The default is the identity. */
  rotation?: ArrayLike<number>;
  /** Three numbers, in the unit of the depth. The default is zero. */
  translation?: ArrayLike<number>;
}

/** How a map's samples become points in space. */
export interface PointOptions {
  /** The default is the map's `camera`, at the origin. */
  camera?: PosedCamera;
  /** For maps of disparity: the distance between the two cameras that measured them. */
  baseline?: number;
}

/** A picture and its depth, with the camera that saw them. */
export interface CalibratedView extends ColorAndDepth, PointOptions {}

/** One or two views from cameras in any position, and the camera to render for. */
export interface CalibratedScene {
  views: readonly CalibratedView[];
  camera: PosedCamera;
  /** The default size is the first view's. */
  width?: number;
  height?: number;
}

/** Give the picture from the other camera of a rectified pair, as `left` or `right`, to upsample by view matching. */
export interface UpsampleOptions extends StereoOptions {
  /** The full-size picture from the map's own camera. */
  color: ColorImage;
  left?: ColorImage;
  right?: ColorImage;
  /** What the map was reduced by. The default is the ratio of the sizes. */
  factor?: number;
}

/** The options of `augmentDepth`. Give the picture from the other camera of a rectified pair as `left` or `right`. */
export interface AugmentOptions extends Omit<UpsampleOptions, 'factor'> {
  /** How much worse a pixel may match the other picture, as a mean over red, green and blue. The default is 8. */
  tolerance?: number;
}
