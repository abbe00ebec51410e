// The benchmark: every section, or those named as arguments. It prints Markdown, and draws plots into build/bench/.

import { cpus } from 'node:os';
import { usesCorpus } from './support/inputs.js';

const SECTIONS = {
  kernels: 'each SIMD kernel, the arithmetic coder and view synthesis on the three back ends',
  lossy: 'size and speed of the lossy methods beside AV1, HEVC and JPEG XL',
  soft: 'the default lossy method beside AV1, on blurred and resampled maps',
  exact: 'lossless and bounded-error coding beside RVL, PNG, JPEG-LS and JPEG XL',
  search: 'the cost of a psnr or bytes target, in single passes',
  startup: 'the time from import to the first decoded frame',
  scaling: 'time and working memory for each pixel, at 1 and 10 megapixels',
  worst: 'how the time grows on the maps that make the most work',
  video: 'lossy sequences beside x265',
  recording: 'the memory that a sequence takes, at 300 and 3,000 frames',
  batch: 'a folder of 100 and of 1,000 frames, on one worker and on two',
  python: 'decoding from Python beside PIL, and the first call',
};

const USAGE = [
  'usage: npm run bench -- [--quick] [section...]',
  ...Object.entries(SECTIONS).map(([name, topic]) => `  ${name.padEnd(10)} ${topic}`),
  '  --quick    tiny inputs, to check that everything runs',
].join('\n');

const words = process.argv.slice(2);
const quick = words.includes('--quick');
const named = words.filter((word) => word !== '--quick');
if (!named.every((name) => Object.hasOwn(SECTIONS, name))) {
  console.error(USAGE);
  process.exit(named.includes('--help') ? 0 : 2);
}

const machine = `${cpus()[0]?.model ?? 'An unknown processor'}, ${cpus().length} cores, Node ${process.versions.node}.`;
const inputs = usesCorpus(quick) ? 'The inputs are from the corpus.' : 'The inputs are rendered scenes.';
console.log(`${machine} ${quick ? 'This is a quick run, so its figures mean nothing.' : inputs}\n`);

for (const name of named.length > 0 ? named : Object.keys(SECTIONS)) {
  const section: { run(quick: boolean): Promise<void> } = await import(`./sections/${name}.js`);
  console.log(`## ${name}\n`);
  await section.run(quick);
}
