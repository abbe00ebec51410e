import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { expect, test } from 'vitest';

const under = (folder, names) => names.split(' ').map((name) => `${folder}/${name}`);

/** Folders and files, from the top down. Each may import only those after it. */
const ORDER = [
  ...under('src', 'cli playground bridge pool formats index decode codec inspect sequence color stills views'),
  ...under('src/methods', 'options encoders registry predictive packed exact motion diffusion graph wavelet pyramid'),
  ...under('src/methods', 'lossy method'),
  ...under('src', 'contours container runtime measure scene checks samples errors types'),
  ...under('assembly', 'training formats views'),
  ...under(
    'assembly/methods',
    'lanes predictive packed corrections bounded exact motion-blocks motion-search motion diffusion graph wavelet',
  ),
  ...under('assembly/methods', 'pyramid lossy'),
  ...under('assembly', 'contours runtime'),
  'package.json',
];

const sourcesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => join(folder, name));
const importsOf = (file) =>
  [...readFileSync(file, 'utf8').matchAll(/(?:from |import\()'(\.[^']*)'/g)].map(([, path]) =>
    join(dirname(file), path),
  );
const rankOf = (path) => {
  const name = `${path.replaceAll(sep, '/').replace(/\.[jt]s$/, '')}/`;
  return ORDER.findIndex((layer) => name.startsWith(`${layer}/`));
};

test.each(['src', 'assembly'])('imports in %s/ point one way', (folder) => {
  const upward = sourcesIn(folder).flatMap((file) =>
    importsOf(file)
      .filter((target) => rankOf(file) < 0 || rankOf(target) < rankOf(file))
      .map((target) => `${file} imports ${target}`),
  );
  expect(upward).toEqual([]);
});
