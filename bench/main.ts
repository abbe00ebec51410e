// The benchmark. It prints Markdown: the tables of docs/performance.md, or those of the sections that are named.

import { execFile } from 'node:child_process';
import { cpus } from 'node:os';
import { promisify } from 'node:util';
import { usesCorpus } from './support/inputs.js';

const TIMED = {
  headline: 'each kind of depth beside the rival that its users would pick',
  sensor: 'lossless and bounded sensor depth beside libpng, zstd, RVL and JPEG-LS',
  bounded: 'smooth depth under an error bound beside JPEG XL, LERC and SZ3',
  platforms: 'the three back ends, and lossy video in Chromium',
  startup: 'the time from import to the first decoded frame',
  scaling: 'time and working memory for each pixel, at 1 and 10 megapixels',
  python: 'decoding from Python beside PIL, and the first call',
};

/** These time nothing, so they run side by side once the others are done. */
const UNTIMED = {
  lossless: 'lossless sizes on every kind of map',
  quality: 'lossy sizes at equal PSNR beside AV1',
};

const ON_REQUEST = {
  lossy: 'the lossy methods on each back end beside five image codecs, with plots',
  search: 'the cost of a psnr or bytes target, in single passes',
  video: 'each lossy sequence beside x265',
  recording: 'the command on 300 and 3,000 frames, on one thread and on two',
  batch: 'the command on 100 and 1,000 files, on one worker and on two',
  worst: 'how the time grows on the maps that make the most work',
  kernels: 'each SIMD kernel, the arithmetic coder and view synthesis on the three back ends',
};

const listOf = (sections: object) => Object.entries(sections).map(([name, topic]) => `  ${name.padEnd(10)} ${topic}`);

const USAGE = [
  'usage: npm run bench -- [--quick] [section...]',
  ...listOf({ ...TIMED, ...UNTIMED }),
  'Only when named:',
  ...listOf(ON_REQUEST),
  '--quick uses tiny inputs, to check that everything runs.',
].join('\n');

const words = process.argv.slice(2);
const quick = words.includes('--quick');
const named = words.filter((word) => word !== '--quick');
if (!named.every((name) => Object.hasOwn({ ...TIMED, ...UNTIMED, ...ON_REQUEST }, name))) {
  console.error(USAGE);
  process.exit(named.includes('--help') ? 0 : 2);
}

async function runHere(name: string): Promise<void> {
  const section: { run(quick: boolean): Promise<void> } = await import(`./sections/${name}.js`);
  console.log(`## ${name}\n`);
  await section.run(quick);
}

/** What a section prints in a process of its own, from its heading on. */
async function runApart(name: string): Promise<string> {
  const args = [...process.execArgv, process.argv[1], name, ...(quick ? ['--quick'] : [])];
  const { stdout } = await promisify(execFile)(process.execPath, args);
  return stdout.slice(stdout.indexOf(`## ${name}`));
}

const machine = `${cpus()[0]?.model ?? 'An unknown processor'}, ${cpus().length} cores, Node ${process.versions.node}.`;
const inputs = usesCorpus(quick) ? 'The inputs are from the corpus.' : 'The inputs are rendered scenes.';
console.log(`${machine} ${quick ? 'This is a quick run, so its figures mean nothing.' : inputs}\n`);

const chosen = named.length > 0 ? named : Object.keys({ ...TIMED, ...UNTIMED });
const untimed = chosen.filter((name) => Object.hasOwn(UNTIMED, name));
const apart = untimed.length > 1 ? untimed : [];
for (const name of chosen) if (!apart.includes(name)) await runHere(name);
for (const result of await Promise.allSettled(apart.map(runApart))) {
  if (result.status === 'fulfilled') process.stdout.write(result.value);
  else {
    console.error(result.reason.message);
    process.exitCode = 1;
  }
}
