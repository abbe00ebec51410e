import { readFileSync } from 'node:fs';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { launchChromium } from '../browser/support/chromium.js';
import { LAYOUTS } from './calibrations.js';
import { pattern } from './pattern.js';

test('SQLite and YAML load from one bundle, in a page and in a worker, and log nothing', async () => {
  const bag = [...readFileSync(new URL('recordings/file.db3.zstd', import.meta.url))];
  const contents = `import { loadCalibration, openRecording } from './build/formats.js';
    globalThis.result = (async () => {
      const recording = await openRecording(new Blob([Uint8Array.from(${JSON.stringify(bag)})]));
      const { value } = await recording.frames().next();
      const { camera } = await loadCalibration(${JSON.stringify(LAYOUTS['OpenCV YAML'])});
      return { samples: [...value.data], fx: camera.fx };
    })().catch(String);`;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: '.' },
    bundle: true,
    write: false,
    logLevel: 'error',
  });
  const browser = await launchChromium();
  try {
    const [page, logged] = [await browser.newPage(), []];
    page.on('console', (message) => logged.push(message.text()));
    await page.addScriptTag({ content: outputFiles[0].text });
    const results = await page.evaluate((script) => {
      const worker = new Worker(URL.createObjectURL(new Blob([script, 'result.then(postMessage)'])));
      return Promise.all([
        result,
        new Promise((resolve) => worker.addEventListener('message', ({ data }) => resolve(data))),
      ]);
    }, outputFiles[0].text);
    expect([results, logged]).toEqual([Array(2).fill({ samples: [...pattern.u16], fx: 525.5 }), []]);
  } finally {
    await browser.close();
  }
});
