import { Pointer } from '../../runtime/mem';
import { SPAN } from './format';
import { FLAGS, FOR_NEXT_BAND, HERE, MISS, SLOPE_X, SLOPE_Y, STEP_BYTES, VALUE, VECTOR, W } from './layout';
import { bandRanks, bandReference, trail } from './plane';

export function spanEquals(step: i32, source: Pointer): bool {
  const pixels = bandRanks + step * VECTOR;
  let differences = i16x8.splat(0);
  for (let at = 0; at < SPAN * VECTOR; at += VECTOR) {
    differences = v128.or(differences, v128.xor(v128.load(pixels + at), v128.load(source + at)));
  }
  return !v128.any_true(differences);
}

export function skipSteps(first: i32, end: i32, source: Pointer): void {
  const zero = i16x8.splat(0);
  const pixels = bandRanks + first * VECTOR;
  const earlier = bandReference + first * VECTOR;
  let at = trail + first * STEP_BYTES;
  let value = v128.load(at, VALUE + W);
  let flags = v128.load(at, FLAGS + W);
  const repeats = source === pixels - VECTOR;
  let rank = v128.load(source);
  for (let offset = 0; offset < (end - first) * VECTOR; offset += VECTOR, at += STEP_BYTES) {
    if (!repeats) rank = v128.load(source + offset);
    const isHole = i16x8.eq(rank, zero);
    const history = v128.and(i16x8.shr_u(flags, 1), i16x8.splat(0x7000));
    value = v128.or(rank, v128.and(value, isHole));
    flags = i16x8.sub(
      v128.or(history, v128.andnot(i16x8.splat(-0x8000), isHole)),
      i16x8.eq(rank, v128.load(earlier + offset)),
    );
    v128.store(pixels + offset, rank);
    v128.store(at, value, VALUE + HERE);
    v128.store(at, zero, SLOPE_X + HERE);
    v128.store(at, zero, SLOPE_Y + HERE);
    v128.store(at, zero, MISS + HERE);
    v128.store(at, flags, FLAGS + HERE);
    v128.store(at, value, VALUE + FOR_NEXT_BAND);
    v128.store(at, zero, SLOPE_X + FOR_NEXT_BAND);
    v128.store(at, zero, SLOPE_Y + FOR_NEXT_BAND);
    v128.store(at, zero, MISS + FOR_NEXT_BAND);
    v128.store(at, flags, FLAGS + FOR_NEXT_BAND);
  }
}
