// The installed package in a browser, as plain modules and through bundlers.

import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build as esbuild } from 'esbuild';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { launchChromium, watchedPage } from '../browser/support/chromium.js';
import { pageFor, serveSite } from '../browser/support/site.js';
import {
  copyCheckout,
  INSTALL_MS,
  installFromTarball,
  MAP,
  projects,
  removeProjects,
  run,
  SAMPLES,
  write,
} from './install.js';

beforeAll(async () => {
  copyCheckout();
  await installFromTarball();
}, INSTALL_MS);

afterAll(removeProjects);

describe('in a page', () => {
  const project = projects.tarball;
  const installed = (name) => readFileSync(join(project, 'node_modules/edgel/build', name));
  const roundTrip = (core, decoder, deliver) => `
    import { createCodec, encode } from '${core}';
    import { decode } from '${decoder}';
    ${deliver}({ samples: [...decode(encode(${MAP})).data], backend: createCodec().backend });`;
  const POST = `((result) => fetch('/result', { method: 'POST', body: JSON.stringify(result) }))`;
  const inWorker = `new Worker(new URL('./worker.js', import.meta.url), { type: 'module' })
    .onmessage = ({ data }) => ${POST}(data);`;
  const withFormats = `import { readDepth, writeDepth } from 'edgel/formats';
    writeDepth(${MAP}, 'png').then(readDepth).then(({ data }) => ${POST}({ ...result, png: [...data] }));`;
  let browser: Browser;

  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());

  async function resultOf(files) {
    const site = await serveSite({ 'index.html': pageFor('main.js'), ...files });
    const { page } = await watchedPage(browser);
    const failed = new Promise((_, reject) => page.on('pageerror', reject));
    await page.goto(site.url);
    return Promise.race([site.posted, failed]).finally(() => page.close().then(site.close));
  }

  const plain = () => ({ 'index.js': installed('index.js'), 'decode.js': installed('decode.js') });
  const EXPECTED = { samples: SAMPLES, backend: 'simd' };

  test('it loads by a plain module import', async () => {
    expect(await resultOf({ ...plain(), 'main.js': roundTrip('./index.js', './decode.js', POST) })).toEqual(EXPECTED);
  });

  test('it loads in a worker', async () => {
    const worker = roundTrip('./index.js', './decode.js', 'postMessage');
    expect(await resultOf({ ...plain(), 'main.js': inWorker, 'worker.js': worker })).toEqual(EXPECTED);
  });

  test('it falls back to JavaScript where the policy forbids WebAssembly', async () => {
    const policy = `<meta http-equiv="Content-Security-Policy" content="script-src 'self'">`;
    const files = { 'index.html': pageFor('main.js', policy), 'main.js': roundTrip('./index.js', './index.js', POST) };
    expect(await resultOf({ ...plain(), ...files })).toEqual({ samples: SAMPLES, backend: 'js' });
  });

  const bundled = roundTrip('edgel', 'edgel/decode', 'const result = ') + withFormats;

  test('it loads through esbuild with no configuration', async () => {
    const stdin = { contents: bundled, resolveDir: project };
    const { outputFiles, warnings } = await esbuild({ stdin, bundle: true, write: false });
    expect(warnings).toEqual([]);
    expect(await resultOf({ 'main.js': outputFiles[0].text })).toEqual({ ...EXPECTED, png: SAMPLES });
  });

  test('it loads through Vite with no configuration, in the page and in a worker', async () => {
    write(project, {
      'index.html': pageFor('./main.js'),
      'main.js': `import { readDepth, writeDepth } from 'edgel/formats';
        const { data } = await readDepth(await writeDepth(${MAP}, 'png'));
        ${inWorker.replace('(data)', '({ ...data, png })')}
        const png = [...data];`,
      'worker.js': roundTrip('edgel', 'edgel/decode', 'postMessage'),
    });
    await run(project, 'node', resolve('node_modules/vite/bin/vite.js'), 'build');
    const names = ['index.html', ...readdirSync(join(project, 'dist/assets')).map((name) => `assets/${name}`)];
    const files = Object.fromEntries(names.map((name) => [name, readFileSync(join(project, 'dist', name))]));
    expect(await resultOf(files)).toEqual({ ...EXPECTED, png: SAMPLES });
  });
});
