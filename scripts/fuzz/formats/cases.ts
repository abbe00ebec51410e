// One case of the fuzzer: damage a seed, parse it, and check what comes of that.

import assert from 'node:assert/strict';
import { EdgelError } from '../../../src/errors.js';
import { seededRandom } from '../../../src/scene/random.js';
import { mutate } from '../mutate.js';
import { MAX_PIXELS, type Seed } from './seeds.js';

/** One case in this many is parsed again after its undamaged seed, to show that no call affects the next. */
const REPEAT_INTERVAL = 7;

/** The same number always gives the same case. */
function makeCase(seeds: readonly Seed[], number: number): { seed: Seed; bytes: Buffer } {
  const random = seededRandom(Math.imul(number, 0x85ebca6b));
  const seed = seeds[number % seeds.length];
  const change = (bytes: Buffer) => mutate(bytes, random);
  const inside = random() < 0.8 ? seed.changeInside : undefined;
  return { seed, bytes: inside ? inside(seed.bytes, change, random) : change(seed.bytes) };
}

async function outcomeOf(seed: Seed, bytes: Buffer) {
  try {
    return await seed.parse(bytes);
  } catch (error) {
    if (error instanceof EdgelError) return error.code;
    throw error;
  }
}

const goodOutcomes = new WeakMap<Seed, unknown>();

/** Returns `read` or the code of the refusal. It throws if the parser broke a promise. */
export async function runCase(seeds: readonly Seed[], number: number): Promise<string> {
  const { seed, bytes } = makeCase(seeds, number);
  if (!goodOutcomes.has(seed)) goodOutcomes.set(seed, await seed.parse(seed.bytes));
  const given = Buffer.from(bytes);
  const outcome = await outcomeOf(seed, bytes);
  assert(bytes.equals(given), 'the parser changed its input');
  for (const result of typeof outcome === 'string' ? [] : outcome) {
    if (!('data' in result)) continue;
    const pixels = result.width * result.height;
    assert(pixels > 0 && pixels <= MAX_PIXELS, `a frame of ${pixels} pixels got past the limit`);
    assert.equal(result.data.length, pixels * (/colour|jpg/.test(seed.name) ? 4 : 1));
  }
  if (Math.floor(number / seeds.length) % REPEAT_INTERVAL === 0) {
    assert.deepEqual(await seed.parse(seed.bytes), goodOutcomes.get(seed), 'damage changed a later result');
    assert.deepEqual(await outcomeOf(seed, bytes), outcome, 'the result depends on an earlier call');
  }
  return typeof outcome === 'string' ? outcome : 'read';
}
