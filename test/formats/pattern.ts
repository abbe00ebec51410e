// The map that the fixtures hold, in each of its types. scripts/fixtures/formats.py has the same formulas.

export const [width, height] = [21, 35];

const u16 = Uint16Array.from({ length: width * height }, (_, i) => {
  const [x, y] = [i % width, Math.floor(i / width)];
  return (x + 2 * y) % 17 === 0 ? 0 : 500 + 3 * x + 20 * (y >> 2) + (x > 12 ? 700 : 0);
});

export const pattern = {
  u8: Uint8Array.from(u16, (value) => value >> 3),
  u16,
  f32: Float32Array.from(u16, (value) => value / 4),
};

/** The frames of the fixtures that are named `clip`. Only a corner changes, so an animated PNG stores only that. */
export const clip = [0, 1, 2].map((frame) => ({
  width,
  height,
  data: u16.map((value, i) => (i % width > 4 && i >= 21 * width ? value + 9 * frame : value)),
}));

/** Frame `index` of the recordings among the fixtures. */
export const recordedFrame = (index: number) => ({
  width,
  height,
  data: u16.map((value) => value + index),
  camera: { fx: 525, fy: 526, cx: 10, cy: 17 },
  timestamp: BigInt(1700000000 + index) * 1_000_000_000n + 123456789n,
});
