// Writes golden streams, and notes what each decodes to: `npx tsx scripts/golden.ts [TOPIC...]`, after a build.
// It adds the streams that are missing. A topic that is named is written anew, unless its release has shipped: then its
// streams stand for the files that users already have.

import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createCodec } from '../src/index.js';
import { contentsOf, digestOf } from '../test/golden/digest.js';
import { failingCases } from '../test/golden/failing.js';
import { digestsIn, GOLDEN, sourceOf, topics } from '../test/golden/topics.js';
import { SHIPPED } from './released.js';

const codec = createCodec();
const named = process.argv.slice(2);
const unknown = named.find((topic) => !topics().includes(topic));
if (unknown) throw new Error(`There is no test/golden/cases-${unknown}.ts`);

for (const topic of named.length > 0 ? named : topics()) {
  const { release, cases } = await sourceOf(topic);
  const folder = join(GOLDEN, topic);
  const anew = named.length > 0 && !SHIPPED.includes(release);
  const digests = anew ? {} : digestsIn(folder);
  const made = Object.entries(cases(codec))
    .filter(([name]) => !(name in digests))
    .map(([name, make]) => ({ name, stream: make() }));
  for (const { name, stream } of made) digests[name] = digestOf(contentsOf(codec, stream));
  if (anew) rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  for (const { name, stream } of made) writeFileSync(join(folder, `${name}.edgl`), stream, { flag: 'wx' });
  writeFileSync(join(folder, 'digests.json'), `${JSON.stringify(digests, null, 2)}\n`);
  console.log(`${folder}: wrote ${made.length}, kept ${Object.keys(digests).length - made.length}`);
}

const good = (await sourceOf('')).cases(codec)['pyramid-u8']();
for (const [name, stream] of Object.entries(failingCases(good))) {
  const path = join(GOLDEN, 'failing', `${name}.edgl`);
  if (!existsSync(path)) writeFileSync(path, stream);
}
