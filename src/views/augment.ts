import library from '#kernels/augment';
import { checkColor, checkFields, checkMap, checkOptionalNumber } from '../checks.js';
import { invalidArgument } from '../errors.js';
import type { Engine } from '../runtime/engine.js';
import { headerOf, mapOf } from '../samples.js';
import type { DepthMap } from '../types.js';
import { checkSameSize } from './scenes.js';
import type { AugmentOptions } from './types.js';
import { checkStereoOptions, disparityUnit, putUnit } from './units.js';

const DEFAULT_TOLERANCE = 8;

export function augmentDepth(engine: Engine, map: DepthMap, options: AugmentOptions): DepthMap {
  checkMap(map);
  checkFields(options, 'options', ['color', 'left', 'right', 'tolerance', 'disparityScale', 'baseline']);
  checkStereoOptions(options, 'options');
  checkOptionalNumber(options.tolerance, 'options.tolerance', 'a number from 0 up');
  const { color, left, right, tolerance = DEFAULT_TOLERANCE } = options;
  const other = left ?? right;
  if (!other || (left && right)) throw invalidArgument('options takes one of left and right');
  for (const [field, picture] of Object.entries({ color, [left ? 'left' : 'right']: other })) {
    checkColor(picture, `options.${field}`);
    checkSameSize(picture, `options.${field}`, map, 'map');
  }
  const unit = disparityUnit(map, 'map', options, 'options');
  const header = headerOf(map);
  return engine.scope(() => {
    const kernels = engine.load(library);
    const samples = engine.put(map.data);
    kernels.usePictures(engine.put(color.data), engine.put(other.data), left ? 1 : -1);
    kernels.augment(
      samples,
      putUnit(engine, map, unit),
      map.width,
      map.height,
      tolerance,
      engine.reserve(kernels.scratchBytes()),
    );
    return mapOf(header, engine.takeSamples(header.type, samples, map.data.length));
  });
}
