// `--calibration file`, or `file#name` for one of its cameras.

import { basename } from 'node:path';
import { chooseCalibration } from '../../formats/calibration/choose.js';
import { type Cameras, loadCameras, MAX_BYTES, tooLong } from '../../formats/calibration/parse.js';
import type { Calibration, CalibrationOptions } from '../../formats/index.js';
import type { DepthMap } from '../../types.js';
import { about } from '../failure.js';
import type { MetadataFlags } from '../flags/groups.js';
import { inFlagTerms } from '../flags/terms.js';
import { inputName, withInput } from '../io/input.js';
import { statOf, withoutExtension } from '../io/paths.js';
import type { Frame, Listener } from './types.js';

interface CalibrationFile {
  cameras: Cameras;
  /** The camera that the user named. */
  name?: string;
  choose(options: CalibrationOptions): Promise<Calibration>;
}

async function openFile(given: string, listener?: Listener): Promise<CalibrationFile> {
  const [, path = given, name] = ((await statOf(given)) ? undefined : /^(.+)#(.+)$/.exec(given)) ?? [];
  const cameras = await withInput(path, async (input) => {
    if (input.size > MAX_BYTES) throw tooLong();
    return loadCameras(await input.bytes());
  });
  const file = inputName(path);
  const withHow = (message: string) => message.replace('name one', () => `name one as ${file}#NAME`);
  const onWarning = listener && ((message: string) => listener.warn(withHow(inFlagTerms(message)), file));
  const choose = (options: CalibrationOptions) =>
    about(file, () => chooseCalibration(cameras, { camera: name, onWarning, ...options })).catch((failure) => {
      throw Object.assign(failure, { message: withHow(failure.message) });
    });
  return { cameras, name, choose };
}

/** Some files count rows from the bottom, so what one says depends on the height of the picture. */
export async function openCalibration(
  path: string,
  listener?: Listener,
): Promise<(height: number) => Promise<Calibration>> {
  const { choose } = await openFile(path, listener);
  return (height) => choose({ height });
}

/** BOP lists a camera for each image by its number, and Middlebury's disp1.pfm belongs to cam1. */
function cameraOfFile(path: string, { entries }: Cameras): string | undefined {
  const stem = withoutExtension(basename(path));
  const number = /^\d+$/.test(stem) ? String(Number(stem)) : undefined;
  const isRightView = /^disp1(?!\d)/.test(stem);
  return entries.find(({ name, isOfImage }) => (isOfImage ? name === number : isRightView && name === 'cam1'))?.name;
}

/** The fields of a map that a calibration replaces. Its planes never take the place of a unit: they may only clip. */
function unitOf(map: DepthMap, { metersPerUnit, inverseDepth }: Calibration, warn: (message: string) => void) {
  const hasUnit = map.metersPerUnit !== undefined || map.disparityScale !== undefined;
  if (inverseDepth && hasUnit)
    warn("the calibration's near and far are taken for clip planes, since the map has a unit");
  else if (inverseDepth) return { inverseDepth };
  if (metersPerUnit === undefined) return {};
  if ((hasUnit || map.inverseDepth) && map.metersPerUnit !== metersPerUnit) {
    warn(`the calibration's unit of ${metersPerUnit} m replaces the map's own`);
  }
  return { metersPerUnit, inverseDepth: undefined, disparityScale: undefined };
}

/** Gives each frame of the input at `path` what `--calibration` says of it. */
export async function calibrator(
  path: string,
  flags: MetadataFlags,
  listener: Listener,
): Promise<(frame: Frame) => Promise<Frame>> {
  if (flags.calibration === undefined) return async (frame) => frame;
  const file = await openFile(flags.calibration, listener);
  const hasUnitFlag = (flags.metersPerUnit ?? flags.inverseDepth ?? flags.disparityScale) !== undefined;
  let last: { key: string; calibration: Calibration } | undefined;
  return async (frame) => {
    const { width, height } = frame.map;
    const options = { width, height, camera: file.name ?? cameraOfFile(frame.file ?? path, file.cameras) };
    const key = JSON.stringify(options);
    if (last?.key !== key) last = { key, calibration: await file.choose(options) };
    const { camera } = last.calibration;
    const unit = hasUnitFlag ? {} : unitOf(frame.map, last.calibration, (message) => listener.warn(message));
    const { fx, fy, cx, cy } = camera;
    return { ...frame, camera, map: { ...frame.map, ...unit, camera: { fx, fy, cx, cy } } };
  };
}
