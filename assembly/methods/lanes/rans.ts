// The encoder's second pass. A decoder takes symbols out of its states in the reverse of the order that they went in.

import { getI32, getU16, Pointer, setI32, setU16 } from '../../runtime/mem';
import { Coder, LANES, SLOT_BITS, SLOT_MASK, STATES } from './layout';

/**
 * Puts the logged symbols from `first` to `end` into the states, the last first. The words that leave the states are
 * written backwards from `output`, which may be 8 bytes past `end`. Returns where they start.
 */
export function putSymbols(coder: Coder, first: Pointer, end: Pointer, output: Pointer): Pointer {
  let words = output;
  for (let symbol = ((end - first) >> 2) - 1; symbol >= 0; symbol--) {
    const start = getU16(first, 2 * symbol);
    const frequency = (getU16(first, 2 * symbol + 1) - start) & SLOT_MASK;
    let state = getI32(coder + STATES, symbol % LANES);
    if (state >> 16 >= frequency) {
      words -= 2;
      setU16(words, 0, state & 0xffff);
      state >>= 16;
    }
    setI32(coder + STATES, symbol % LANES, (i32(state / frequency) << SLOT_BITS) + (state % frequency) + start);
  }
  return words;
}
