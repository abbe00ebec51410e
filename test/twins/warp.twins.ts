import { render } from '../../src/views/render.js';
import { shotOf } from '../../src/views/scenes.js';
import type { Twin } from './twin.js';

/** Noise for colours, over tiles of sloping depth with a few holes. */
function viewOf(kind, width: number, height: number, random: () => number) {
  const depthAt = (i: number) => 60 + (((i % width) >> 5) % 2) * 40 + (((i / width) >> 4) % 3) * 9 + (i % width) / 50;
  return {
    color: { width, height, data: Uint8Array.from({ length: 4 * width * height }, () => 256 * random()) },
    depth: {
      width,
      height,
      invalid: 0,
      data: kind.from({ length: width * height }, (_, i) => (random() < 0.005 ? 0 : depthAt(i))),
    },
  };
}

/** The stages run together, since each needs the planes of the one before. */
const rendering = (name: string, sceneOf): Twin => ({
  name,
  prepare(engine, width, height, random) {
    const shot = shotOf(
      sceneOf((kind) => viewOf(kind, width, height, random), { fx: 90, fy: 90, cx: width / 2, cy: height / 2 }),
      ({ depth }) => depth,
    );
    const bytes = 4 * width * height;
    const picture = engine.reserve(bytes);
    return {
      run() {
        const { data } = render(engine, shot);
        engine.view(Uint8Array, picture, bytes).set(data);
      },
      outputs: [[picture, bytes]],
    };
  },
});

export const twins: Twin[] = [
  rendering('warping a rectified pair', (view) => ({
    left: view(Uint8Array),
    right: view(Float64Array),
    position: 0.4,
    disparityScale: 0.1,
  })),
  rendering('warping calibrated cameras', (view, camera) => ({
    views: [
      { ...view(Uint16Array), camera },
      { ...view(Float32Array), camera: { ...camera, translation: [-9, 0, 0] } },
    ],
    camera: { ...camera, rotation: [0.999, -0.04, 0.02, 0.04, 0.999, 0, -0.02, 0, 1], translation: [-4, 2, -3] },
  })),
];
