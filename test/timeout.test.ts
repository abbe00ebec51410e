import { readFileSync } from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { renderScene } from '../src/scene/index.js';
import { CODECS } from './exact/maps.js';

const { disparity: map, color } = renderScene({ width: 160, height: 120 });
const TOO_LARGE = expect.objectContaining({ code: 'too-large', message: expect.stringContaining('timeout of') });

/** A clock that moves on by a millisecond each time that it is read. */
function tickingClock() {
  let time = 0;
  return vi.spyOn(performance, 'now').mockImplementation(() => time++);
}

afterEach(() => vi.restoreAllMocks());

describe.each(CODECS)('on $backend', (codec) => {
  test.each([
    { effort: 'fast' },
    { effort: 'normal' },
    { effort: 'best' },
    ...['pyramid', 'wavelet', 'graph', 'diffusion'].map((method) => ({ method, step: 8 })),
  ] as const)('decoding %j ends at any deadline, and leaves the codec as it was', (options) => {
    const stream = CODECS[0].encode(map, options as object);
    const whole = codec.decode(stream);
    const clock = tickingClock();
    expect(codec.decode(stream, { timeout: 1e9 })).toEqual(whole);
    const readings = clock.mock.calls.length;
    for (const share of [0.05, 0.3, 0.55, 0.8]) {
      expect(() => codec.decode(stream, { timeout: share * (readings - 2) })).toThrow(TOO_LARGE);
      expect(Buffer.compare(codec.decode(stream).data as Uint8Array, whole.data as Uint8Array)).toBe(0);
    }
  });

  test('the deadline covers a photo too', () => {
    const stream = CODECS[0].encodeWithColor({ depth: map, color }, { bytes: 3000 });
    const clock = tickingClock();
    codec.decode(stream, { timeout: 1e9 });
    const timeout = clock.mock.calls.length + 5;
    expect(() => codec.decodeWithColor(stream, { timeout })).toThrow(TOO_LARGE);
  });

  test('216 bytes that would take half a minute end as too-large', () => {
    const stream = readFileSync(new URL('fixtures/slow-still.edgl', import.meta.url));
    expect(() => codec.decode(stream, { timeout: 50 })).toThrow(TOO_LARGE);
  });
});

test('without a timeout, the clock is never read', () => {
  const stream = CODECS[0].encode(map);
  const clock = tickingClock();
  CODECS[0].decode(stream);
  expect(clock).not.toHaveBeenCalled();
});

test.each([0, -1, Number.NaN, '300'])('a timeout of %j is refused', (timeout) => {
  const stream = CODECS[0].encode(map);
  expect(() => CODECS[0].decode(stream, { timeout: timeout as number })).toThrow(/options.timeout must be/);
});
