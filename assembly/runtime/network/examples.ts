// Records what a network was asked and what the right answer was, for the training scripts.

import { copyBytes, getI32, Pointer, setI16, setI32 } from '../mem';
import { Network, WIDTHS_OFFSET } from './network';

/** The address of the next free example and the end of the room, as two i32. It is 0 outside training. */
export type ExampleLog = Pointer;

/** An example is the network's input, then this many i16 answers. */
export const ANSWERS: i32 = 8;

/** Copies the input into a new example and returns the address of its answers, or 0 if there is no room. */
export function recordExample(exampleLog: ExampleLog, network: Network): Pointer {
  const inputBytes = 2 * getI32(network + WIDTHS_OFFSET, 0);
  const example = getI32(exampleLog, 0);
  const end = example + inputBytes + 2 * ANSWERS;
  if (end > getI32(exampleLog, 1)) return 0;
  copyBytes(example, network, inputBytes);
  setI32(exampleLog, 0, end);
  return example + inputBytes;
}

/** @inline */
export function setAnswer(answers: Pointer, index: i32, value: i32): void {
  if (answers !== 0) setI16(answers, index, value);
}
