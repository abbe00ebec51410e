// Examples that kernels recorded (assembly/runtime/network/examples.ts), kept with a weight each.

import { ANSWERS } from '../../assembly/runtime/network/examples.js';
import type { Engine, Pointer } from '../../src/runtime/engine.js';

export class Examples {
  count = 0;
  /** In i16: the inputs, then the answers. */
  readonly length: number;
  readonly values: Int16Array;
  readonly weights: Float32Array;

  constructor(
    readonly inputs: number,
    capacity: number,
  ) {
    this.length = inputs + ANSWERS;
    this.values = new Int16Array(capacity * this.length);
    this.weights = new Float32Array(capacity);
  }

  /** Runs `work` with room for `most` examples, and returns what it recorded. */
  record(engine: Engine, most: number, work: (exampleLog: Pointer) => void): Int16Array {
    const room = engine.reserve(2 * this.length * most);
    const exampleLog = engine.put(Int32Array.of(room, room + 2 * this.length * most));
    work(exampleLog);
    return engine.view(Int16Array, room, (engine.view(Int32Array, exampleLog, 1)[0] - room) / 2);
  }

  /**
   * Keeps about `quota` of the recorded examples, each with a chance in proportion to its `interest`, and weighs
   * them so that each recorded one counts for `weight` on average.
   */
  sample(
    recorded: Int16Array,
    quota: number,
    weight: number,
    random: () => number,
    interest: (at: number) => number = () => 1,
  ): void {
    let total = 0;
    for (let at = 0; at < recorded.length; at += this.length) total += interest(at);
    for (let at = 0; at < recorded.length && this.count < this.weights.length; at += this.length) {
      const chance = Math.min((quota * interest(at)) / total, 1);
      if (random() >= chance) continue;
      this.values.set(recorded.subarray(at, at + this.length), this.count * this.length);
      this.weights[this.count++] = weight / chance;
    }
  }
}
