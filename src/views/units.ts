// The three kinds of unit, as the nearness that kernels work in: a disparity, or 1/z.

import { checkOptionalNumber } from '../checks.js';
import { invalidArgument } from '../errors.js';
import type { Engine, Pointer } from '../runtime/engine.js';
import { headerOf, holeValue, isFloat, SAMPLE_TYPES, sampleBytes, sampleTypeOf } from '../samples.js';
import type { DepthMap } from '../types.js';
import { type Affine, cameraMatrix } from './cameras.js';
import type { PointOptions, StereoOptions } from './types.js';

/** The nearness is `gain * sample + offset`, or `gain / sample` if `reciprocal`. */
export interface Unit {
  gain: number;
  offset: number;
  reciprocal: boolean;
}

const linear = (gain: number, offset = 0): Unit => ({ gain, offset, reciprocal: false });

/** For a map that does not hold disparities. With no unit, its samples are taken as distances. */
function inverseDistance({ data, inverseDepth, metersPerUnit = 1 }: DepthMap): Unit {
  if (!inverseDepth) return { gain: 1 / metersPerUnit, offset: 0, reciprocal: true };
  const type = sampleTypeOf(data);
  const atNear = isFloat(type) ? 1 : 2 ** (8 * sampleBytes(type)) - 1;
  return linear((1 / inverseDepth.near - 1 / inverseDepth.far) / atNear, 1 / inverseDepth.far);
}

export function checkStereoOptions({ disparityScale, baseline }: StereoOptions, name: string): void {
  checkOptionalNumber(disparityScale, `${name}.disparityScale`, 'a finite number');
  checkOptionalNumber(baseline, `${name}.baseline`, 'a positive number');
}

/** Samples to pixels of disparity. `owner` names the options, and `name` the map. */
export function disparityUnit(map: DepthMap, name: string, options: StereoOptions, owner: string): Unit {
  const { disparityScale = map.disparityScale, baseline } = options;
  if (disparityScale !== undefined && map.metersPerUnit === undefined) return linear(disparityScale);
  if (baseline === undefined) {
    throw invalidArgument(
      map.metersPerUnit === undefined
        ? `${name} has no disparityScale: give ${owner}.disparityScale, or ${owner}.baseline if it holds depth`
        : `${name} holds distances, not disparities: give ${owner}.baseline`,
    );
  }
  if (!map.camera) throw invalidArgument(`${name}.camera is missing, and ${owner}.baseline needs its focal length`);
  cameraMatrix(map.camera, `${name}.camera`);
  const { gain, offset, reciprocal } = inverseDistance(map);
  const disparityAtOne = Math.abs(map.camera.fx) * baseline;
  return { gain: gain * disparityAtOne, offset: offset * disparityAtOne, reciprocal };
}

/** The map's camera, and its samples as 1/z. */
export function placeInSpace(map: DepthMap, name: string, options: PointOptions, owner: string): [Affine, Unit] {
  const { camera = map.camera, baseline } = options;
  checkOptionalNumber(baseline, `${owner}.baseline`, 'a positive number');
  if (camera === undefined) throw invalidArgument(`${name} has no camera: give ${owner}.camera`);
  const matrix = cameraMatrix(camera, `${options.camera === undefined ? name : owner}.camera`);
  if (map.disparityScale === undefined) return [matrix, inverseDistance(map)];
  if (baseline === undefined) throw invalidArgument(`${name} holds disparities: give ${owner}.baseline`);
  return [matrix, linear(map.disparityScale / (Math.abs(camera.fx) * baseline))];
}

/** The Unit of assembly/views/warp/units.ts. */
export function putUnit(engine: Engine, map: DepthMap, { gain, offset, reciprocal }: Unit = linear(1)): Pointer {
  const header = headerOf(map);
  return engine.put(Float64Array.of(SAMPLE_TYPES.indexOf(header.type), holeValue(header), gain, offset, +reciprocal));
}
