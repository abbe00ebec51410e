// Checks the two forms of scene, and brings them to the one form that the renderer takes.

import { checkColor, checkFields, checkMap, checkNumber, checkObject, checkOptionalNumber, mustBe } from '../checks.js';
import { invalidArgument } from '../errors.js';
import { checkSize } from '../samples.js';
import type { DepthMap } from '../types.js';
import { type Affine, cameraMatrix, centerOf, compose, invert, lengthOf, type Size } from './cameras.js';
import type { CalibratedScene, ColorAndDepth, RectifiedScene } from './types.js';
import { checkStereoOptions, disparityUnit, placeInSpace, type Unit } from './units.js';

export interface Source extends ColorAndDepth {
  unit: Unit;
  /** Takes (x, y, 1, nearness) to the target's homogeneous pixel coordinates. */
  toTarget: Affine;
  /** About how many pixels a point moves on its way to the target, for each unit of nearness. */
  parallax: number;
}

export interface Shot {
  sources: Source[];
  width: number;
  height: number;
}

/** Gives a view's map at the size of its picture. */
type DepthOf = (view: ColorAndDepth) => DepthMap;

export function checkSameSize(a: Size, aName: string, b: Size, bName: string): void {
  if (a.width !== b.width || a.height !== b.height) {
    throw invalidArgument(`${aName} is ${a.width}×${a.height}, but ${bName} is ${b.width}×${b.height}`);
  }
}

function fitted<View extends ColorAndDepth>(
  view: View,
  name: string,
  depthOf: DepthOf,
  otherFields: string[] = [],
): View {
  checkFields(view, name, ['color', 'depth', ...otherFields]);
  checkColor(view.color, `${name}.color`);
  checkMap(view.depth, `${name}.depth`);
  return { ...view, depth: depthOf(view) };
}

function rectifiedShot(scene: RectifiedScene, depthOf: DepthOf): Shot {
  checkFields(scene, 'scene', ['left', 'right', 'position', 'disparityScale', 'baseline']);
  const { position } = scene;
  const sides = ['left', 'right'] as const;
  const [left, right] = sides.map((side) =>
    scene[side] === undefined ? undefined : fitted(scene[side], `scene.${side}`, depthOf),
  );
  const sources = sides.flatMap((side, place): Source[] => {
    const view = { left, right }[side];
    if (view === undefined) return [];
    checkNumber(position, 'scene.position', 'a finite number');
    checkStereoOptions(scene, 'scene');
    // A right map with no unit of its own is read like the left one.
    const { metersPerUnit, inverseDepth, disparityScale, camera = left?.depth.camera } = view.depth;
    const described = (metersPerUnit ?? inverseDepth ?? disparityScale) === undefined ? (left ?? view) : view;
    const map = { ...described.depth, data: view.depth.data, camera };
    const unit = disparityUnit(map, `scene.${side}.depth`, scene, 'scene');
    const shift = place - position;
    return [{ ...view, unit, toTarget: [1, 0, 0, shift, 0, 1, 0, 0, 0, 0, 1, 0], parallax: Math.abs(shift) }];
  });
  if (sources.length === 0) throw invalidArgument('scene has no view: give scene.left, scene.right or scene.views');
  if (left && right) checkSameSize(right.color, 'scene.right', left.color, 'scene.left');
  return { sources, width: sources[0].color.width, height: sources[0].color.height };
}

function calibratedShot(scene: CalibratedScene, depthOf: DepthOf): Shot {
  checkFields(scene, 'scene', ['views', 'camera', 'width', 'height']);
  const { views } = scene;
  mustBe(Array.isArray(views), 'scene.views', 'an array', views);
  mustBe(views.length === 1 || views.length === 2, 'scene.views.length', '1 or 2', views.length);
  const target = cameraMatrix(scene.camera, 'scene.camera');
  const eye = centerOf(target);
  const focalLength = Math.max(Math.abs(scene.camera.fx), Math.abs(scene.camera.fy));
  const sources = Array.from(views, (given, i): Source => {
    const name = `scene.views[${i}]`;
    const view = fitted(given, name, depthOf, ['camera', 'baseline']);
    const [camera, unit] = placeInSpace(view.depth, `${name}.depth`, view, name);
    const parallax = focalLength * lengthOf(centerOf(camera).map((at, axis) => at - eye[axis]));
    return { ...view, unit, toTarget: compose(target, invert(camera)), parallax };
  });
  checkOptionalNumber(scene.width, 'scene.width', 'a positive integer');
  checkOptionalNumber(scene.height, 'scene.height', 'a positive integer');
  const { width = views[0].color.width, height = views[0].color.height } = scene;
  checkSize(width, height);
  return { sources, width, height };
}

export function shotOf(scene: RectifiedScene | CalibratedScene, depthOf: DepthOf): Shot {
  checkObject(scene, 'scene');
  return 'views' in scene && scene.views !== undefined
    ? calibratedShot(scene, depthOf)
    : rectifiedShot(scene as RectifiedScene, depthOf);
}
