// One sample type for all frames of a sequence, where each frame's own would depend on its values.

import { SAMPLE_ARRAYS, SAMPLE_TYPES, sampleTypeOf } from '../samples.js';
import type { DepthMap, SampleType } from '../types.js';
import { isDamage } from './stack.js';
import { isNarrowed, mapOfPlane, type Plane, storedBytes } from './stored.js';

/** Each sample type holds all values of those before it. */
const rankOf = (type: SampleType): number => SAMPLE_TYPES.indexOf(type);

const ownType = (plane: Plane): SampleType => sampleTypeOf(mapOfPlane(plane).data);

/**
 * The smallest type that holds every value of every frame, given any one of them. It reads the others only if the
 * stored type leaves that open. Damaged frames are passed over: they fail when their turn comes.
 */
export async function commonType(one: Plane, count: number, plane: (n: number) => Promise<Plane>): Promise<SampleType> {
  let type = ownType(one);
  const widest = storedBytes(one.type) <= 2 ? 'f32' : 'f64';
  for (let number = 0; isNarrowed(one) && type !== widest && number < count; number++) {
    try {
      const other = ownType(await plane(number));
      if (rankOf(other) > rankOf(type)) type = other;
    } catch (error) {
      if (!isDamage(error)) throw error;
      if (error.code === 'truncated') break;
    }
  }
  return type;
}

/** The plane's map, in `type` if it would otherwise be narrowed to a smaller one. */
export function widened(plane: Plane, type: SampleType): DepthMap {
  const map = mapOfPlane(plane);
  if (!isNarrowed(plane) || rankOf(sampleTypeOf(map.data)) >= rankOf(type)) return map;
  return mapOfPlane({
    ...plane,
    type,
    narrows: false,
    bytes: new Uint8Array(new SAMPLE_ARRAYS[type](map.data).buffer),
  });
}
