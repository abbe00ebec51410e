// Unpacks trained networks into the layout of assembly/runtime/network/network.ts.

import { GROUP, NARROW, WEIGHT_SHIFT } from '../../assembly/runtime/network/layer.js';
import { PARAMETERS_OFFSET, WIDTHS_OFFSET } from '../../assembly/runtime/network/network.js';
import { fromBase64 } from './library.js';

export interface PackedNetwork {
  /** The input's width, then each layer's. */
  widths: number[];
  /**
   * In base 64, for each unit of each layer: a byte that multiplies its weights, its bias as an i16 in 1/256, and an
   * i8 for each weight.
   */
  units: string;
}

/** A form that gzip takes to about five bits a weight. */
export interface CompactNetwork {
  /** Each layer's inputs and outputs. */
  layers: number[][];
  /**
   * A digit from -43 to 43 in each character. For each unit of each layer: one for its scale, two for its bias, and one
   * for each weight. docs/format/entropy.md says how.
   */
  digits: string;
}

/** The bias in 1/256, and the weights in 1/1,024. */
type ReadUnit = (inputs: number) => { bias: number; weightAt(input: number): number };

const ZERO_DIGIT = 83;
const DIGIT_BASE = 87;

const padded = (outputs: number): number => Math.ceil(outputs / GROUP) * GROUP;

/** An i32 bias for each unit, and an i16 weight for each input of each. */
export const layerBytes = (inputs: number, outputs: number): number => 2 * padded(outputs) * (inputs + 2);

function layOut(layers: number[][], readUnit: ReadUnit): Uint8Array {
  const image = new ArrayBuffer(
    layers.reduce((sum, [inputs, outputs]) => sum + layerBytes(inputs, outputs), PARAMETERS_OFFSET),
  );
  const [words, halves] = [new Int32Array(image), new Int16Array(image)];
  words.set(
    [layers[0][0], ...layers.map(([, outputs]) => (outputs > NARROW ? padded(outputs) : NARROW))],
    WIDTHS_OFFSET / 4,
  );
  let start = PARAMETERS_OFFSET;
  for (const [inputs, outputs] of layers) {
    for (let unit = 0; unit < outputs; unit++) {
      const group = start + Math.floor(unit / GROUP) * layerBytes(inputs, GROUP);
      const { bias, weightAt } = readUnit(inputs);
      words[group / 4 + (unit % GROUP)] = (bias << WEIGHT_SHIFT) + (1 << (WEIGHT_SHIFT - 1));
      const weights = group / 2 + 2 * GROUP + 2 * (unit % GROUP);
      for (let i = 0; i < inputs; i++) halves[weights + (i & ~1) * GROUP + (i & 1)] = weightAt(i);
    }
    start += layerBytes(inputs, outputs);
  }
  return new Uint8Array(image);
}

/** The bytes to put in the arena. Every layer but the last is a multiple of 16 wide. */
export function unpackNetwork({ widths, units }: PackedNetwork): Uint8Array {
  const packed = new DataView(fromBase64(units).buffer);
  let next = 0;
  return layOut(
    widths.slice(1).map((outputs, layer) => [widths[layer], outputs]),
    (inputs) => {
      const at = next;
      next += 3 + inputs;
      return { bias: packed.getInt16(at + 1, true), weightAt: (i) => packed.getUint8(at) * packed.getInt8(at + 3 + i) };
    },
  );
}

/** The same, from the compact form. Its digits are companded: they stand further apart as they grow. */
export function expandNetwork({ layers, digits }: CompactNetwork): Uint8Array {
  const digitAt = (at: number) => digits.charCodeAt(at) - ZERO_DIGIT;
  let next = 0;
  return layOut(layers, (inputs) => {
    const at = next;
    next += 3 + inputs;
    const scale = (digitAt(at) + 44) ** 2;
    return {
      bias: DIGIT_BASE * digitAt(at + 1) + digitAt(at + 2),
      weightAt(i) {
        const digit = digitAt(at + 3 + i);
        return Math.trunc((scale * digit * (Math.abs(digit) + 16)) / 512);
      },
    };
  });
}
