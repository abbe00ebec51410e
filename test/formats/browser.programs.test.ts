import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { launchChromium } from '../browser/support/chromium.js';
import { pattern } from './pattern.js';
import { fixture } from './support.js';

const bundle = (options) =>
  build({
    entryPoints: ['build/formats.js'],
    bundle: true,
    write: false,
    platform: 'browser',
    logLevel: 'error',
    ...options,
  });

test('importing the entry loads no package but the WebAssembly loader', async () => {
  const { metafile } = await bundle({ packages: 'external', format: 'esm', metafile: true });
  const imports = Object.values(metafile.inputs).flatMap((input) => input.imports);
  const eager = imports.filter(({ external, kind }) => external && kind !== 'dynamic-import');
  expect([...new Set(eager.map(({ path }) => path))]).toEqual(['@assemblyscript/loader']);
});

test('every package that the entry loads works in a browser', async () => {
  const { outputFiles } = await bundle({ globalName: 'formats' });
  const names = ['u16-grey.png', 'colors.jpg', 'clip-lzf.h5', 'u16-lerc-zstd.tif', 'zstd.mcap', 'bz2.bag'];
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.addScriptTag({ content: outputFiles[0].text });
    const results = await page.evaluate(
      async (files) => {
        const [png, jpeg, hdf5, lerc, ...recordings] = files.map((file) => Uint8Array.from(file));
        const maps = [await formats.readDepth(await formats.writeDepth(await formats.readDepth(png), 'png'))];
        maps.push(formats.decodeRvl(formats.encodeRvl(maps[0]), { width: 21, height: 35 }));
        for (const bytes of [hdf5, lerc]) maps.push(await (await formats.openDepth(new Blob([bytes]))).frame(0));
        for (const bytes of recordings) {
          maps.push((await (await formats.openRecording(new Blob([bytes]))).frames().next()).value);
        }
        return { samples: maps.map(({ data }) => [...data]), jpegWidth: (await formats.readColor(jpeg)).width };
      },
      names.map((name) => [...fixture(name)]),
    );
    expect(results).toEqual({ samples: Array(6).fill([...pattern.u16]), jpegWidth: 21 });
  } finally {
    await browser.close();
  }
});
