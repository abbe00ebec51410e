// The network of best effort: sparse inputs, two layers of rectified units, and one output for each kind of decision.
// It starts from trained weights and goes on learning from every pixel, in the encoder and the decoder alike.

import { fillBytes, getF32, getI32, Pointer, setF32, setI32 } from '../../runtime/mem';
import { FIRST_UNITS, INPUTS, LEAST_ERROR, MAX_ACTIVATION, MAX_OUTPUT, MAX_STEP, SECOND_UNITS } from './format';
import { addScaled, descendRows, dot, gate, ROW_PART, rectify, sumRows, Terms } from './vectors';

/** One for each kind of decision. */
const OUTPUTS = 32;

// The weights are f32, in rows. A row holds what one input or unit adds to the next layer, or what one output reads.
const SECOND_WEIGHTS = 4 * INPUTS * FIRST_UNITS;
const SECOND_BIAS = SECOND_WEIGHTS + 4 * FIRST_UNITS * SECOND_UNITS;
const OUTPUT_WEIGHTS = SECOND_BIAS + 4 * SECOND_UNITS;

export function weightCount(): i32 {
  return (OUTPUT_WEIGHTS >> 2) + OUTPUTS * SECOND_UNITS;
}

export const NETWORK_BYTES: i32 = 8 * (INPUTS + FIRST_UNITS + 9) + 8 * (FIRST_UNITS + SECOND_UNITS);

let weights: Pointer = 0;
let rate: f32 = f32(0);
let inputs: Terms = 0;
let inputCount: i32 = 0;
let activeUnits: Terms = 0;
let activeCount: i32 = 0;
let first: Pointer = 0;
let firstStep: Pointer = 0;
let second: Pointer = 0;
let secondStep: Pointer = 0;
/** The sum of the magnitudes of the errors since `evaluate`. */
let totalError: i32 = 0;

export function startNetwork(memory: Pointer, weightRows: Pointer, learningRate: f32): void {
  weights = weightRows;
  rate = learningRate;
  first = memory;
  firstStep = first + 4 * FIRST_UNITS;
  second = firstStep + 4 * FIRST_UNITS;
  secondStep = second + 4 * SECOND_UNITS;
  inputs = secondStep + 4 * SECOND_UNITS;
  activeUnits = inputs + 8 * (INPUTS + 1);
}

/** @inline */
export function clearInputs(): void {
  inputCount = 0;
}

/** Inputs that are not set are 0, and cost nothing. @inline */
export function setInput(input: i32, value: f32): void {
  setI32(inputs, 2 * inputCount, weights + 4 * FIRST_UNITS * input);
  setF32(inputs, 2 * inputCount + 1, value);
  inputCount += i32(value !== 0);
}

export function evaluate(): void {
  for (let unit = 0; unit < FIRST_UNITS; unit += ROW_PART) sumRows(inputs, inputCount, 4 * unit, first);
  rectify(first, FIRST_UNITS, MAX_ACTIVATION);
  let count = 0;
  for (let unit = 0; unit < FIRST_UNITS; unit++) {
    const value = getF32(first, unit);
    setI32(activeUnits, 2 * count, weights + SECOND_WEIGHTS + 4 * SECOND_UNITS * unit);
    setF32(activeUnits, 2 * count + 1, value);
    count += i32(value > 0);
  }
  setI32(activeUnits, 2 * count, weights + SECOND_BIAS);
  setF32(activeUnits, 2 * count + 1, f32(1));
  activeCount = count;
  sumRows(activeUnits, count + 1, 0, second);
  rectify(second, SECOND_UNITS, MAX_ACTIVATION);
  fillBytes(firstStep, 0, 4 * FIRST_UNITS);
  fillBytes(secondStep, 0, 4 * SECOND_UNITS);
  totalError = 0;
}

/** An output, as a logit in 1/65,536. */
export function output(index: i32): i32 {
  const logit = dot(weights + OUTPUT_WEIGHTS + 4 * SECOND_UNITS * index, second, SECOND_UNITS);
  return i32(f32((logit > -MAX_OUTPUT ? min(logit, MAX_OUTPUT) : -MAX_OUTPUT) * f32(65536)));
}

/** `error` is the bit less its probability, in 1/65,536. */
export function learnOutput(index: i32, error: i32): void {
  const row = weights + OUTPUT_WEIGHTS + 4 * SECOND_UNITS * index;
  const step = f32(f32(f32(error) / f32(65536)) * rate);
  addScaled(secondStep, row, SECOND_UNITS, step);
  addScaled(row, second, SECOND_UNITS, step);
  totalError += abs(error);
}

/** Passes the outputs' errors back through both layers, unless they are too small to be worth the time. */
export function learnLayers(): void {
  if (totalError < LEAST_ERROR) return;
  gate(secondStep, second, SECOND_UNITS, MAX_STEP);
  for (let term = 0; term < activeCount; term++) {
    const row = getI32(activeUnits, 2 * term);
    setF32(firstStep, i32((row - weights - SECOND_WEIGHTS) / (4 * SECOND_UNITS)), dot(row, secondStep, SECOND_UNITS));
  }
  gate(firstStep, first, FIRST_UNITS, MAX_STEP);
  descendRows(activeUnits, activeCount + 1, 0, secondStep);
  for (let unit = 0; unit < FIRST_UNITS; unit += ROW_PART) descendRows(inputs, inputCount, 4 * unit, firstStep);
}
