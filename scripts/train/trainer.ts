// Trains the networks of assembly/runtime/network with AdamW, and packs them for src/runtime/network.ts.

import library from '#kernels/training';
import { GROUP, WEIGHT_SHIFT } from '../../assembly/runtime/network/layer.js';
import { ONE } from '../../assembly/runtime/network/network.js';
import { ShapeField } from '../../assembly/training/matrix.js';
import { Engine } from '../../src/runtime/engine.js';
import type { PackedNetwork } from '../../src/runtime/network.js';
import { putRecord } from '../../src/runtime/record.js';
import { seededRandom } from '../../src/scene/random.js';
import type { Examples } from './examples.js';

/** Returns one example's loss, and writes its derivative by each output. `at` is where its answers start in `values`. */
export type Loss = (outputs: Float32Array, gradient: Float32Array, values: Int16Array, at: number) => number;

export interface Schedule {
  /** How many examples to draw. */
  draws: number;
  /** The learning rate at its peak. It warms up, then falls to 0 in a straight line. */
  rate: number;
  decay: number;
}

const BATCH = 256;
const ARENA_BYTES = 1 << 23;

/** The cross-entropy, in nats, of an answer under the logit in one output. */
export function logisticLoss(outputs: Float32Array, gradient: Float32Array, output: number, answer: boolean): number {
  const p = 1 / (1 + Math.exp(-outputs[output]));
  gradient[output] += p - (answer ? 1 : 0);
  return -Math.log(Math.max(answer ? p : 1 - p, 1e-5));
}

interface Layer {
  inputs: number;
  outputs: number;
  /** A row for each input, then one of biases. */
  parameters: Float32Array;
  gradient: Float32Array;
  mean: Float32Array;
  square: Float32Array;
  transposed: Float32Array;
  /** For the batch: the layer's output, and the loss's derivative by it. */
  activations: Float32Array;
  errors: Float32Array;
}

export class Trainer {
  private readonly engine = new Engine('simd');
  private readonly kernels = this.engine.load(library);
  private readonly random = seededRandom(1);
  private readonly batch: Float32Array;
  private readonly layers: Layer[];

  /** `widths` are the input's, then each layer's. */
  constructor(private readonly widths: number[]) {
    // Growing the memory would detach the arrays, so it is done first.
    this.engine.scope(() => this.engine.reserve(ARENA_BYTES));
    const floats = (length: number) => this.engine.view(Float32Array, this.engine.allocate(4 * length), length);
    this.batch = floats(BATCH * widths[0]);
    this.layers = widths.slice(1).map((width, i) => {
      const [inputs, outputs] = [widths[i], Math.ceil(width / GROUP) * GROUP];
      const [parameters, gradient, mean, square, transposed] = Array.from({ length: 5 }, () =>
        floats((inputs + 1) * outputs),
      );
      const spread = Math.sqrt((i + 2 === widths.length ? 0.2 : 12) / inputs);
      for (let k = 0; k < inputs * outputs; k++) parameters[k] = spread * (this.random() - 0.5);
      return {
        inputs,
        outputs,
        parameters,
        gradient,
        mean,
        square,
        transposed,
        activations: floats(BATCH * outputs),
        errors: floats(BATCH * outputs),
      };
    });
  }

  /** Returns the weighted mean loss over the last tenth of the draws. */
  fit(examples: Examples, loss: Loss, { draws, rate, decay }: Schedule): number {
    const last = this.layers[this.layers.length - 1];
    const rowsOf = (array: Float32Array) =>
      Array.from({ length: BATCH }, (_, row) => array.subarray(row * last.outputs, (row + 1) * last.outputs));
    const [outputs, gradients] = [rowsOf(last.activations), rowsOf(last.errors)];
    const { values, weights, length, inputs, count } = examples;
    const meanWeight = weights.subarray(0, count).reduce((a, b) => a + b) / count;
    const drawn = new Int32Array(BATCH);
    const steps = Math.ceil(draws / BATCH);
    let [total, seen] = [0, 0];
    for (let step = 0; step < steps; step++) {
      for (let row = 0; row < BATCH; row++) {
        drawn[row] = this.random() * count;
        for (let i = 0, at = drawn[row] * length; i < inputs; i++) this.batch[row * inputs + i] = values[at + i] / ONE;
      }
      this.forward();
      last.errors.fill(0);
      for (let row = 0; row < BATCH; row++) {
        const weight = weights[drawn[row]] / meanWeight;
        const value = loss(outputs[row], gradients[row], values, drawn[row] * length + inputs);
        for (let i = 0; i < last.outputs; i++) gradients[row][i] *= weight / BATCH;
        if (step < 0.9 * steps) continue;
        total += weight * value;
        seen += weight;
      }
      this.backward();
      for (const layer of this.layers) update(layer, rate * Math.min((step + 1) / 300, 1 - step / steps), decay);
    }
    return total / seen;
  }

  pack(): PackedNetwork {
    const bytes: number[] = [];
    this.layers.forEach(({ inputs, outputs, parameters }, layer) => {
      for (let unit = 0; unit < this.widths[layer + 1]; unit++) {
        const weights = Array.from({ length: inputs }, (_, i) => parameters[i * outputs + unit] * 2 ** WEIGHT_SHIFT);
        const factor = Math.min(Math.max(Math.ceil(Math.max(...weights.map(Math.abs)) / 127), LEAST_FACTOR), 255);
        const bias = Math.round(parameters[inputs * outputs + unit] * ONE);
        bytes.push(
          factor,
          bias,
          bias >> 8,
          ...weights.map((weight) => Math.min(Math.max(Math.round(weight / factor), -127), 127)),
        );
      }
    });
    return { widths: this.widths, units: Buffer.from(bytes).toString('base64') };
  }

  private multiply(
    product: Float32Array,
    left: Float32Array,
    right: Float32Array,
    [rows, inner, columns, rowStep, innerStep]: number[],
  ): void {
    this.engine.scope(() => {
      const shape = putRecord(this.engine, ShapeField, { rows, inner, columns, rowStep, innerStep });
      this.kernels.multiply(product.byteOffset, left.byteOffset, right.byteOffset, shape);
    });
  }

  private forward(): void {
    this.layers.forEach(({ inputs, outputs, parameters, activations }, i) => {
      this.multiply(activations, this.layers[i - 1]?.activations ?? this.batch, parameters, [
        BATCH,
        inputs,
        outputs,
        inputs,
        1,
      ]);
      const rectified = i + 1 < this.layers.length ? 0.5 : 0;
      for (let at = 0; at < activations.length; ) {
        for (let unit = inputs * outputs; unit < parameters.length; unit++, at++) {
          const sum = activations[at] + parameters[unit];
          // ReLU without a branch.
          activations[at] = sum + rectified * (Math.abs(sum) - sum);
        }
      }
    });
  }

  private backward(): void {
    for (let i = this.layers.length - 1; i >= 0; i--) {
      const { inputs, outputs, parameters, gradient, transposed, errors } = this.layers[i];
      const below = this.layers[i - 1];
      this.multiply(gradient, below?.activations ?? this.batch, errors, [inputs, BATCH, outputs, 1, inputs]);
      gradient.fill(0, inputs * outputs);
      for (let at = 0; at < errors.length; ) {
        for (let unit = inputs * outputs; unit < gradient.length; unit++) gradient[unit] += errors[at++];
      }
      if (!below) return;
      for (let input = 0; input < inputs; input++) {
        for (let unit = 0; unit < outputs; unit++)
          transposed[unit * inputs + input] = parameters[input * outputs + unit];
      }
      this.multiply(below.errors, errors, transposed, [BATCH, outputs, inputs, outputs, 1]);
      const [passed, active] = [below.errors, below.activations];
      for (let at = 0; at < passed.length; at++) passed[at] *= +(active[at] > 0);
    }
  }
}

/** Weights finer than this many 1/1,024 gain nothing, and make the tables compress worse. */
const LEAST_FACTOR = 4;

function update({ parameters, gradient, mean, square }: Layer, rate: number, decay: number): void {
  for (let i = 0; i < parameters.length; i++) {
    // The tiny terms keep the means of dead units from becoming denormal, which is slow.
    mean[i] += 0.1 * (gradient[i] - mean[i]) + 1e-20;
    square[i] += 0.01 * (gradient[i] * gradient[i] - square[i]) + 1e-20;
    const next = parameters[i] - rate * (mean[i] / (Math.sqrt(square[i]) + 1e-8) + decay * parameters[i]);
    parameters[i] = Math.abs(next) < 1e-9 ? 0 : next;
  }
}
