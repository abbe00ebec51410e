// Whether time follows the pixel count on the maps that make the most work.

import { METHOD_NAMES, methodNamed } from '../../src/methods/encoders.js';
import type { MethodName } from '../../src/types.js';
import { stepFor, WORST_MAPS } from '../../test/support/worst.js';
import { printTable } from '../papers/support/table.js';
import { edgel } from '../support/edgel.js';
import { figure } from '../support/figures.js';
import { attempt, race } from '../support/race.js';

export async function run(quick: boolean): Promise<void> {
  const sides = quick ? [16, 32] : [256, 1024];
  const rows: string[][] = [];
  for (const { name, family } of METHOD_NAMES.map((name) => methodNamed(name))) {
    for (const [pattern, draw] of Object.entries(WORST_MAPS)) {
      const jobs = [];
      for (const map of sides.map(draw)) {
        const options = { method: name as MethodName, ...(family === 'lossy' && { step: stepFor(map) }) };
        const [stream, encode] = await attempt(() => edgel.encode(map, options));
        jobs.push(encode, (await attempt(() => edgel.decode(stream)))[1]);
      }
      const perPixel = (await race(jobs, quick)).map((ms, i) => (1e6 * ms) / sides[i >> 1] ** 2);
      rows.push([
        name,
        pattern,
        ...[0, 1].flatMap((way) => [perPixel[2 + way], perPixel[2 + way] / perPixel[way]]).map(figure),
      ]);
    }
  }
  printTable(
    `Nanoseconds a pixel at ${sides[1]} pixels a side, and their ratio to those at ${sides[0]}`,
    ['Method', 'Map', 'Encode', 'Ratio', 'Decode', 'Ratio'],
    rows,
  );
}
