// What a copy has lost, or changed, of what its samples mean.

import { isDeepStrictEqual } from 'node:util';
import { metadataOf } from '../../samples.js';
import type { Metadata } from '../../types.js';

const NAMES: Record<keyof Metadata, string> = {
  invalid: 'hole value',
  metersPerUnit: 'unit',
  inverseDepth: 'unit',
  disparityScale: 'unit',
  camera: 'camera',
  timestamp: 'timestamp',
};

/** Such as "the camera is lost". What only the copy says is no change, unless `isStrict`: few formats can say it. */
export function metadataChanges(original: Metadata, copy: Metadata, isStrict = false): string[] {
  const fields = Object.keys(isStrict ? NAMES : metadataOf(original)) as (keyof Metadata)[];
  const changed = fields.filter((field) => !isDeepStrictEqual(original[field], copy[field]));
  const says = (metadata: Metadata, name: string) =>
    Object.keys(metadataOf(metadata)).some((field) => NAMES[field as keyof Metadata] === name);
  return [...new Set(changed.map((field) => NAMES[field]))].map(
    (name) => `the ${name} ${!says(copy, name) ? 'is lost' : says(original, name) ? 'differs' : 'is added'}`,
  );
}
