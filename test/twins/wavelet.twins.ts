import { MAX_LEVEL } from '../../assembly/runtime/grid.js';
import { EXTENSIONS, FILTERS, type Wavelet } from '../../src/methods/wavelet/shape.js';
import { allocatePlane, gridOf } from '../../src/runtime/grid.js';
import { planeWith, randomCuts, shapeWith } from '../wavelet/frames.js';
import type { Twin } from './twin.js';

const CENTER = MAX_LEVEL / 2;

/** The whole transform, there and back. `density` is the share of the cracks that are cut. */
const lifting = (name: string, wavelets: Wavelet[], density: number): Twin => ({
  name,
  prepare(engine, width, height, random) {
    const grid = gridOf(width, height);
    const shape = shapeWith(engine, grid, randomCuts(grid, density, random));
    const input = planeWith(engine, grid, () => Math.round(random() * MAX_LEVEL));
    const line = engine.reserve(4 * grid.stride);
    const cases = wavelets.map((wavelet) => ({
      wavelet,
      samples: shape.allocateCoefficients(),
      output: allocatePlane(engine, grid),
    }));
    return {
      run() {
        for (const { wavelet, samples, output } of cases) {
          shape.use(wavelet);
          shape.kernels.analyze(shape.finest, samples, input, grid.stride, CENTER, line);
          shape.synthesize(samples, CENTER, output);
        }
      },
      outputs: cases.flatMap(({ samples, output }) => [
        [samples, 4 * shape.scales[0].end],
        [output, 4 * height * grid.stride],
      ]),
    };
  },
});

export const twins: Twin[] = [
  lifting('lifting', [{ filter: '9/7', extension: 'symmetric' }], 0.002),
  lifting(
    'lifting with every extension, among dense contours',
    FILTERS.flatMap((filter) => EXTENSIONS.map((extension) => ({ filter, extension }))),
    0.1,
  ),
];
