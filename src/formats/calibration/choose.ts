// From a file's cameras to the one for a map.

import { invalidArgument } from '../../errors.js';
import type { PosedCamera } from '../../views/types.js';
import type { Calibration, CalibrationOptions } from '../calibration.js';
import { damaged, quote, quoteAll } from '../errors.js';
import { type Entry, FILE, type Size, unknownLayout } from './entry.js';
import type { Cameras } from './parse.js';
import { isSizeFor } from './rows.js';

const namesOf = (entries: Entry[]): string => quoteAll(entries.map(({ name }) => name));

const lensOf = ({ intrinsics, size, planes, metersPerUnit }: Entry): string =>
  JSON.stringify([intrinsics, size, planes, metersPerUnit]);

const fits = (size: Size | undefined, { width, height }: CalibrationOptions): boolean =>
  !size || width === undefined || (size.width === width && size.height === height);

/** The last part of a path such as `cameras/left` is enough. */
function named(entries: Entry[], name: string): Entry {
  const exact = entries.filter((entry) => entry.name === name);
  const found =
    exact.length > 0
      ? exact
      : entries.filter((entry) => `/${entry.name}`.toLowerCase().endsWith(`/${name.toLowerCase()}`));
  if (found.length === 1) return found[0];
  throw invalidArgument(`The calibration has no one camera named ${quote(name)}. Its cameras are ${namesOf(entries)}`);
}

/** The camera of the map's size, or else the one named for depth, or the main one, or what all have in common. */
function unnamed(entries: Entry[], options: CalibrationOptions): Entry {
  const tests = [
    (entry: Entry) => !entry.isSpare,
    (entry: Entry) => fits(entry.size, options),
    (entry: Entry) => /depth/i.test(entry.name),
    (entry: Entry) => entry.isMain,
  ];
  const left = tests.reduce((kept, test) => (kept.some(test) ? kept.filter(test) : kept), entries);
  const [first] = left;
  if (new Set(left.map(lensOf)).size > 1) {
    throw invalidArgument(`The calibration has several cameras, so name one: ${namesOf(left)}`);
  }
  const notes = [...first.notes];
  const others = entries.filter((entry) => lensOf(entry) !== lensOf(first));
  if (others.length > 0) notes.push(`has ${quote(first.name)}, which is taken, and also ${namesOf(others)}`);
  if (new Set(left.map(({ rotation, translation }) => `${rotation} ${translation}`)).size === 1)
    return { ...first, notes };
  notes.push(`has one lens at several poses, so no pose is taken. For that, name one of ${namesOf(left)}`);
  return { ...first, rotation: undefined, translation: undefined, notes };
}

/** Two bare numbers after K are a size if they are the map's, either way round, or if K has its centre there. */
function withPlanesOrSize(entry: Entry, { width, height }: CalibrationOptions): Entry {
  if (!entry.planes || entry.planes.isLabelled) return entry;
  const { numbers } = entry.planes;
  const isOfMap = numbers.join() === `${width},${height}`;
  const isHeightFirst = numbers.join() === `${height},${width}` || isSizeFor(numbers.toReversed(), entry.intrinsics);
  if (!isOfMap && !isHeightFirst && !isSizeFor(numbers, entry.intrinsics)) return entry;
  const sides = isOfMap || isSizeFor(numbers, entry.intrinsics) ? numbers : numbers.toReversed();
  return { ...entry, planes: undefined, size: { width: sides[0], height: sides[1] } };
}

/** Mirrors y in the picture, the camera and the world alike, so that the rotation stays a rotation. */
function turnedDown(entry: Entry, height = entry.size?.height): Entry {
  if (!height) throw invalidArgument('The calibration counts rows upward, so options.height must give the height');
  const negated = (indices: number[], numbers: number[]) => numbers.map((x, i) => (indices.includes(i) ? 0 - x : x));
  const { intrinsics, rotation, translation } = entry;
  return {
    ...entry,
    intrinsics: negated([1], intrinsics).with(5, height - 1 - intrinsics[5]),
    rotation: rotation && negated([1, 3, 5, 7], rotation),
    translation: translation && negated([1], translation),
  };
}

function cameraOf({ intrinsics, rotation, translation }: Entry): PosedCamera {
  const [fx, skew, cx, , fy, cy] = intrinsics;
  if (![intrinsics, rotation ?? [], translation ?? []].flat().every(Number.isFinite))
    throw damaged(FILE, 'a number is too large');
  if (!(fx && fy)) throw damaged(FILE, 'a focal length is 0');
  return {
    fx,
    fy,
    cx,
    cy,
    ...(skew !== 0 && { skew }),
    ...(rotation && { rotation }),
    ...(translation && { translation }),
  };
}

function planesOf([near, far]: number[]): Calibration['inverseDepth'] {
  if (near > 0 && far > near) return { near, far };
  throw damaged(FILE, 'it needs a near plane above 0, and a far plane beyond that');
}

function misfitOf({ size }: Entry, { cx, cy }: PosedCamera, options: CalibrationOptions): string[] {
  const { width, height } = options;
  if (width === undefined || height === undefined) return [];
  const map = `${width}×${height}`;
  if (!fits(size, options))
    return [`is for a size of ${size?.width}×${size?.height}, but the map is ${map}. It is not scaled`];
  const isInside = cx >= 0 && cx <= width && cy >= 0 && cy <= height;
  return size || isInside ? [] : [`has its principal point outside the ${map} map, so it may be for another size`];
}

export function chooseCalibration({ entries, saysYUp }: Cameras, options: CalibrationOptions): Calibration {
  const { camera: name, yAxis = saysYUp ? 'up' : 'down', onWarning } = options;
  const chosen = withPlanesOrSize(name === undefined ? unnamed(entries, options) : named(entries, name), options);
  const entry = yAxis === 'up' ? turnedDown(chosen, options.height) : chosen;
  const { size, planes, metersPerUnit, unreadPose } = entry;
  const camera = cameraOf(entry);
  // Beside a unit, near and far can only be clip planes.
  const inverseDepth = planes && metersPerUnit === undefined ? planesOf(planes.numbers) : undefined;
  const notes = [...entry.notes, ...misfitOf(entry, camera, options)];
  if (unreadPose !== undefined) {
    const problem = `has a pose under ${quote(unreadPose.name)} whose convention is not known`;
    if (unreadPose.isHalfKnown && !onWarning)
      throw unknownLayout(`it ${problem}. Give it as "R" and "t", from the world to the camera`);
    notes.push(`${problem}, so it is left out`);
  }
  for (const note of notes) onWarning?.(`The calibration ${note}`);
  return {
    camera,
    ...(size && { size }),
    ...(inverseDepth && { inverseDepth }),
    ...(metersPerUnit && { metersPerUnit }),
  };
}
