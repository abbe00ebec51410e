// Calibration files, as ROS, OpenCV, Middlebury, KITTI, BOP, COLMAP and people write them.

import { checkBytes, checkChoice, checkFields, checkOptionalNumber, mustBe } from '../checks.js';
import type { Bytes } from '../types.js';
import type { PosedCamera } from '../views/types.js';
import { chooseCalibration } from './calibration/choose.js';
import { loadCameras, parseCameras } from './calibration/parse.js';
import { checkOnWarning, checkOptionalText } from './options.js';

/** What a calibration file holds. */
export interface Calibration {
  /** For `synthesizeView` and `depthToPoints`. */
  camera: PosedCamera;
  /** Of the images that it was made for, if the file says. */
  size?: { width: number; height: number };
  /** For the map that the camera saw, if the file gives its near and far planes. A renderer's may be mere clip planes. */
  inverseDepth?: { near: number; far: number };
  /** For the map that the camera saw, if the file gives its unit, as BOP's do. */
  metersPerUnit?: number;
}

/** The options of `readCalibration` and `loadCalibration`. */
export interface CalibrationOptions {
  /** Which of the file's cameras, such as `P2` or `cam1`. Without it, a file with a real choice lists them. */
  camera?: string;
  /** Which way the file counts rows. The default is `down`, unless a comment line says "y up" or "MSR convention". */
  yAxis?: 'down' | 'up';
  /** The picture's width. With the height, it lets the calibration be checked against the picture. */
  width?: number;
  /** The picture's height, which is needed to turn `up` into `down`. */
  height?: number;
  /** Told of what is left out, and if the size does not fit. Without it, a pose that is only half known is an error. */
  onWarning?: (message: string) => void;
}

function checkArguments(file: Bytes | string, options: CalibrationOptions): Uint8Array | string {
  const given = typeof file === 'string' ? file : checkBytes(file, 'file');
  checkFields(options, 'options', ['camera', 'yAxis', 'width', 'height', 'onWarning']);
  checkOptionalText(options.camera, 'options.camera');
  checkChoice(options.yAxis, 'options.yAxis', ['down', 'up']);
  checkOptionalNumber(options.width, 'options.width', 'a positive integer');
  checkOptionalNumber(options.height, 'options.height', 'a positive integer');
  mustBe(
    options.width === undefined || options.height !== undefined,
    'options.height',
    'given with the width',
    undefined,
  );
  checkOnWarning(options.onWarning);
  return given;
}

/** Reads one camera from text, JSON, XML or YAML. YAML needs Node 20.16 or later; elsewhere, use `loadCalibration`. */
export function readCalibration(file: Bytes | string, options: CalibrationOptions = {}): Calibration {
  return chooseCalibration(parseCameras(checkArguments(file, options)), options);
}

/** As `readCalibration`, but it can wait for the YAML parser, so it reads every layout in browsers too. */
export async function loadCalibration(file: Bytes | string, options: CalibrationOptions = {}): Promise<Calibration> {
  return chooseCalibration(await loadCameras(checkArguments(file, options)), options);
}
