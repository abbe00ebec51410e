import { type Calibration, readCalibration } from '../../formats/index.js';
import { about } from '../failure.js';
import type { MetadataFlags } from '../flags/groups.js';
import { inputName, withInput } from '../io/input.js';
import type { Frame, Listener } from './types.js';

/** Some files count rows from the bottom, so what one says depends on the height of the picture. */
export async function openCalibration(path: string): Promise<(height: number) => Promise<Calibration>> {
  const bytes = await withInput(path, (input) => input.bytes());
  return (height) => about(inputName(path), () => readCalibration(bytes, { height }));
}

/** Gives each frame of the input at `_path` what `--calibration` says of it. */
export async function calibrator(_path: string, flags: MetadataFlags, _listener: Listener) {
  const calibrationAt = flags.calibration === undefined ? undefined : await openCalibration(flags.calibration);
  return async (frame: Frame): Promise<Frame> => {
    if (!calibrationAt) return frame;
    const { camera, inverseDepth } = await calibrationAt(frame.map.height);
    const unit = inverseDepth && { inverseDepth, metersPerUnit: undefined, disparityScale: undefined };
    const { fx, fy, cx, cy } = camera;
    return { ...frame, camera, map: { ...frame.map, ...unit, camera: { fx, fy, cx, cy } } };
  };
}
