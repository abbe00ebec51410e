import { getU16, setI32, setU16 } from '../../runtime/mem';
import { GROWTH_SHIFT, MAX_TOTAL, PATIENCE_SHIFT } from './format';
import { COUNTS, Coder, SLOT_BITS, STARTS, TOKENS } from './layout';

/** Divided by a total, it turns counts into 2^15 times their slots. One slot is held back for each token. */
export const SHARED_SLOTS: i32 = ((1 << SLOT_BITS) - TOKENS) << SLOT_BITS;

/** Shares out a context's slots by its counts, and starts their countdowns. These keep a total from 1 to 60,000. */
export function buildTable(coder: Coder, context: i32): void {
  const counts = coder + COUNTS + 4 * TOKENS * context;
  let total = 0;
  for (let token = 0; token < TOKENS; token++) total += getU16(counts, 2 * token);
  const scale = i32(SHARED_SLOTS / total);
  const halving = i32(total > MAX_TOTAL);
  for (let token = 0, below = 0; token < TOKENS; token++) {
    setU16(coder + STARTS, TOKENS * context + token, ((below * scale) >> SLOT_BITS) + token);
    const count = getU16(counts, 2 * token);
    below += count;
    const countdown = max(count >> (GROWTH_SHIFT + halving), total >> (PATIENCE_SHIFT + halving));
    setI32(counts, token, (countdown << 16) | (count >> halving));
  }
}
