// A small neural network: fully connected layers with ReLU between them.

import { getI16, getI32, Pointer, setI16, setI32 } from '../mem';
import { applyLayer } from './layer';

/**
 * The input, two hidden buffers and the output, of up to 128 activations each; then the layers' widths as i32, the
 * input's first and 0 after the last; then the parameters. The input's width is a multiple of 4, and the others of 16;
 * but the last may be 4.
 */
export type Network = Pointer;

/** An activation of 1. */
export const ONE: i32 = 256;

export const BUFFER_BYTES: i32 = 256;
export const OUTPUT_OFFSET: i32 = 3 * BUFFER_BYTES;
export const WIDTHS_OFFSET: i32 = 4 * BUFFER_BYTES;
export const PARAMETERS_OFFSET: i32 = WIDTHS_OFFSET + 64;

/** @inline */
export function setInput(network: Network, index: i32, value: i32): void {
  setI16(network, index, value);
}

/** Two inputs from an even index on. Layers read pairs, which is quicker if they were written as one. @inline */
export function setInputs(network: Network, index: i32, first: i32, second: i32): void {
  setI32(network, index >> 1, (first & 0xffff) | (second << 16));
}

/** @inline */
export function getOutput(network: Network, index: i32): i32 {
  return getI16(network + OUTPUT_OFFSET, index);
}

/** Runs the layers of `source` on the input of `network`, into its output. */
export function evaluateAs(network: Network, source: Network): void {
  const widths = source + WIDTHS_OFFSET;
  let parameters = source + PARAMETERS_OFFSET;
  let input = network;
  for (let layer = 1; getI32(widths, layer) !== 0; layer++) {
    const isLast = getI32(widths, layer + 1) === 0;
    const output = network + (isLast ? OUTPUT_OFFSET : BUFFER_BYTES * (1 + (layer & 1)));
    parameters = applyLayer(
      output,
      getI32(widths, layer),
      input,
      getI32(widths, layer - 1),
      parameters,
      isLast ? -32768 : 0,
    );
    input = output;
  }
}

/** @inline */
export function evaluate(network: Network): void {
  evaluateAs(network, network);
}
