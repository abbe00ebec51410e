// From camera info to the intrinsics of a map.

import type { Camera } from '../../types.js';
import type { CameraInfo } from './messages.js';

type Size = { width: number; height: number };

/** The part of the sensor that is read out. Zeros mean all of it, unbinned. */
type Window = Pick<CameraInfo, 'width' | 'height' | 'binning' | 'roi'>;

/** The size and the intrinsics of the images that come through a window. */
export function through({ binning, roi, ...full }: Window, { fx, fy, cx, cy }: Camera): Size & { camera: Camera } {
  const [xBin, yBin] = [binning?.x || 1, binning?.y || 1];
  return {
    width: Math.floor((roi?.width || full.width) / xBin),
    height: Math.floor((roi?.height || full.height) / yBin),
    camera: { fx: fx / xBin, fy: fy / yBin, cx: (cx - (roi?.x ?? 0)) / xBin, cy: (cy - (roi?.y ?? 0)) / yBin },
  };
}

/** By ROS's names, `image_rect_raw` is rectified, and `image_raw` and `image` are not. Undefined if the name is silent. */
function isRectified(topic: string): boolean | undefined {
  const name = topic.toLowerCase().replace(/\/(compressed\w*|zstd)$/, '');
  if (/(un|non|not)_?rect|(?<![a-z])distorted/.test(name)) return false;
  if (/(?<![a-z])(rect(ified)?|undist\w*)(?![a-z])/.test(name)) return true;
  return /(?<![a-z])(raw|image|image_mono|image_depth)$/.test(name) ? false : undefined;
}

/** Of a matrix with three rows, unless it is empty, as an uncalibrated camera's is. */
function pinholeOf(matrix: number[]): Camera | undefined {
  const columns = matrix.length / 3;
  const [fx, cx, fy, cy] = [0, 2, columns + 1, columns + 2].map((i) => matrix[i]);
  return fx && fy && Number.isFinite(fx + fy + cx + cy) ? { fx, fy, cx, cy } : undefined;
}

/** What a map gets of camera info. `doubt` says what the info has that it does not get. */
export function lensOf(info: CameraInfo, size: Size, topic: string): { camera?: Camera; doubt?: string } {
  const [k, p] = [pinholeOf(info.k), pinholeOf(info.p)];
  const rectified = isRectified(topic);
  const pinhole = rectified === false ? (k ?? p) : (p ?? k);
  const seen = pinhole && through(info, pinhole);
  if (!seen || (seen.width || size.width) !== size.width || (seen.height || size.height) !== size.height) {
    return { doubt: `has no calibration for ${size.width}×${size.height}, so no camera is kept` };
  }
  const { camera } = seen;
  if (rectified === undefined && k && p && Object.values(k).join() !== Object.values(p).join()) {
    return { camera, doubt: 'has a K and a P that differ. P is kept, which is right if the frames are rectified' };
  }
  if (!rectified && info.distortion.some(Boolean)) return { camera, doubt: 'has lens distortion, which is not kept' };
  return { camera };
}
