// Records: arguments that travel together, as i32 in memory. An enum beside the kernel names and orders the fields.

import type { Engine, Pointer } from './engine.js';

/** A block with the `values` of the fields that the enum `fields` names. */
export function putRecord<Name extends string>(
  engine: Engine,
  fields: Record<Name, number>,
  values: Record<NoInfer<Name>, number>,
): Pointer {
  // An enum also maps each number back to its name.
  const names = fields as unknown as Record<number, Name>;
  const words: number[] = [];
  while (words.length in names) words.push(values[names[words.length]]);
  const record = engine.reserve(4 * words.length);
  engine.view(Int32Array, record, words.length).set(words);
  return record;
}
