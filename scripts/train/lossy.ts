// Trains networks like those of the pyramid's second revision, after a build, in about 40 minutes of one core:
// `npx tsx scripts/train/lossy.ts <path>.generated.ts [effort]`.
// It needs a Python with PyTorch, which EDGEL_PYTHON may name. The networks' choices shape the data that they see, so
// each round codes the maps afresh with those of the round before.

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { seededRandom } from '../../src/scene/random.js';
import { mixedMaps } from './lossy/maps.js';
import { setsIn, sourceOf, study } from './lossy/study.js';
import { tableWriter } from './table.js';

/** Scales the amount of data and of training. */
const effort = Number(process.argv[3] ?? 1);
/** The maps to code, and the steps of training for each network. */
const ROUNDS = [
  { maps: 60, steps: { moves: 400, full: 600, light: 400 } },
  { maps: 400, steps: { moves: 1500, full: 2500, light: 1000 } },
  { maps: 1500, steps: { moves: 4000, full: 12000, light: 5000 } },
  { maps: 3000, steps: { moves: 14000, full: 70000, light: 35000 } },
  { maps: 3000, steps: { soft: 24000, deep: 64000 } },
];
/** A round that codes more takes them again, flipped and cropped in other ways. */
const DISTINCT_MAPS = 1500;

const writeTable = tableWriter(process.argv[2], 'scenes rendered by src/scene');
const folder = mkdtempSync(join(tmpdir(), 'edgel-training-'));
try {
  const sets = setsIn(folder);
  const random = seededRandom(1);
  const maps = mixedMaps(Math.ceil(effort * DISTINCT_MAPS), random);
  for (const round of ROUNDS) {
    study(
      Array.from({ length: Math.ceil(effort * round.maps) }, (_, i) => maps[i % maps.length]),
      sets,
      random,
      'deep' in round.steps,
    );
    for (const [name, steps] of Object.entries(round.steps))
      sets[name as keyof typeof sets].fit(Math.ceil(effort * steps) + 10);
  }
  writeTable(sourceOf(sets));
} finally {
  rmSync(folder, { recursive: true });
}
