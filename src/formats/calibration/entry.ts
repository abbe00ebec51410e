// What every layout of a calibration file is read into.

import type { EdgelError } from '../../errors.js';
import { unsupported } from '../errors.js';

export const FILE = 'calibration file';

export interface Size {
  width: number;
  height: number;
}

/** It takes the world to the camera. A part that is missing is the identity. */
export interface Pose {
  /** Row by row. */
  rotation?: number[];
  translation?: number[];
}

/** One camera of a file. */
export interface Entry extends Pose {
  /** What picks it among the others. */
  name: string;
  /** It is taken only by name, as the rectified twin of a camera or the right one of a pair. */
  isSpare?: boolean;
  /** The file's top level is about this camera, and merely lists any others. */
  isMain?: boolean;
  /** Its name is the number of the one image that it is for. */
  isOfImage?: boolean;
  /** K, row by row. */
  intrinsics: number[];
  size?: Size;
  /** Near and far. In bare rows they may be a size, which can only be told beside the map. */
  planes?: { numbers: number[]; isLabelled: boolean };
  metersPerUnit?: number;
  /** The field that holds a pose whose convention is not known, and whether a known field holds a part of that pose. */
  unreadPose?: { name: string; isHalfKnown: boolean };
  /** What else the file says that is not kept. Each continues "The calibration ...". */
  notes: string[];
}

export const DISTORTION_NOTE = 'has lens distortion, which is not kept';

/** For a file that may be sound. */
export const unknownLayout = (what: string): EdgelError => unsupported(`The ${FILE} is not in a known layout: ${what}`);
