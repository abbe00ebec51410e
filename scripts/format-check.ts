// Changes each constant of every format.ts in turn, and shows that a golden stream then decodes wrongly.
// Usage, after a build: npx tsx scripts/format-check.ts [TEXT...], for the constants whose path or name has any TEXT.
// It ends with status 1 if a constant survives: then add a golden that reaches it, or move it to the encoder's tuning.
// Those known to survive are the hole token's unused entries and limits of range that no encoder's stream has reached.

import { runInNewContext } from 'node:vm';
import type { Codec, EdgelError } from '../src/index.js';
import { contentsOf, digestOf } from '../test/golden/digest.js';
import { failingGoldens, goldens } from '../test/golden/topics.js';
import { bundlePackage, type Constant } from './format-check/bundle.js';

/** Milliseconds. A changed constant can make a decoder loop for ever, but a busy machine looks the same: it proves nothing. */
const PATIENCE = 30_000;

interface Witness {
  name: string;
  /** Whether the stream gives what it always has. */
  holds(codec: Codec): boolean;
  /** The constants of the libraries that it loads. */
  loads: Set<string>;
  milliseconds: number;
}

/** The digest of what a stream holds, or the code of its error. */
function outcomeOf(codec: Codec, stream: Uint8Array): string | undefined {
  try {
    return digestOf(contentsOf(codec, stream));
  } catch (error) {
    return (error as EdgelError).code;
  }
}

const { declared, load } = await bundlePackage();
const constants = new Map<string, Constant>();
let loaded = new Set<string>();
const newCodec = load((constant) => {
  constants.set(constant.id, constant);
  loaded.add(constant.id);
  return constant.value;
});

const witnesses = [...goldens(), ...failingGoldens()].map((golden): Witness => {
  const holds = (codec: Codec) =>
    outcomeOf(codec, golden.stream) === ('digest' in golden ? golden.digest : golden.code);
  const start = performance.now();
  loaded = new Set();
  if (!holds(newCodec())) throw new Error(`${golden.name} fails with no constant changed`);
  return { name: golden.name, holds, loads: loaded, milliseconds: performance.now() - start };
});

/** Those that load the folder's kernels, if it has any: first the quick ones that have already caught something. */
function witnessesFor(id: string): Witness[] {
  const folder = `/${id.split('/').at(-2)}/`;
  const related = witnesses.filter(({ loads }) => [...loads].some((other) => other.includes(folder)));
  return (related.length > 0 ? related : witnesses).toSorted((a, b) => a.milliseconds - b.milliseconds);
}

/** The first golden that fails with the constant changed. */
function firstToFail(id: string, value: number): string | undefined {
  const codec = load((constant) => (constant.id === id ? value : constant.value))();
  for (const witness of witnessesFor(id)) {
    try {
      if (runInNewContext('holds(codec)', { holds: witness.holds, codec }, { timeout: PATIENCE })) continue;
    } catch {
      return undefined;
    }
    witness.milliseconds /= 2;
    return witness.name;
  }
}

/** A small change each way, and then, for limits and thresholds that few streams come near, a large one. */
function changesOf({ value, type }: Constant): number[] {
  const small = type === 'integer' ? Math.max(Math.abs(value) >> 6, 1) : Math.abs(value || 1) / 64;
  const changes = [value - small, value + small, type === 'integer' ? value >> 1 : value / 2];
  return [...new Set(type === 'f32' ? changes.map(Math.fround) : changes)].filter((change) => change !== value);
}

const filters = process.argv.slice(2);
const isWanted = (id: string) => filters.length === 0 || filters.some((text) => id.includes(text));
const unloaded = [...declared].filter((id) => ![...constants.keys()].some((other) => other.split('[')[0] === id));
const survivors = unloaded.filter(isWanted);
for (const id of survivors) console.log(`${id}: SURVIVES, since no golden loads it`);
const wanted = [...constants.values()].filter(({ id }) => isWanted(id));
const total = wanted.length + survivors.length;
if (total === 0) throw new Error(`No constant has ${filters.join(' or ')} in its path or name`);

function verdictOn(constant: Constant): string | undefined {
  for (const value of changesOf(constant)) {
    const name = firstToFail(constant.id, value);
    if (name) return `${value} for ${constant.value} fails ${name}`;
  }
}

for (const constant of wanted) {
  const verdict = verdictOn(constant);
  if (!verdict) survivors.push(constant.id);
  console.log(`${constant.id}: ${verdict ?? 'SURVIVES'}`);
}
console.log(`${total - survivors.length} of ${total} constants are held by a golden stream`);
process.exitCode = survivors.length > 0 ? 1 : 0;
