import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { colorPsnr } from '../../bench/papers/support/quality.js';
import { readColor } from '../../build/formats.js';
import { asSensor, renderScene } from '../../src/scene/index.js';
import { colorsIn, launchChromium, watchedPage } from './support/chromium.js';
import { startServer } from './support/program.js';

const SIZE = { width: 320, height: 240 };

let browser: Browser;
let server: Awaited<ReturnType<typeof startServer>>;

beforeAll(async () => {
  server = await startServer(['--import', 'tsx', 'examples/serve.js']);
  browser = await launchChromium();
});

afterAll(async () => {
  server?.stop();
  await browser?.close();
});

/** An example's caption once it matches `awaited`, and how many colours its canvas shows. */
async function visit(name, awaited) {
  const { page, errors } = await watchedPage(browser);
  await page.goto(`${server.url}${name}/`);
  const caption = await page.locator('p').filter({ hasText: awaited }).textContent();
  const colors = await colorsIn(page.locator('canvas'));
  await page.close();
  expect(errors).toEqual([]);
  return { caption, colors };
}

test('the mesh has two triangles a pixel, less the few across contours', async () => {
  const { caption, colors } = await visit('mesh', 'triangles');
  const kept = Number.parseInt(caption, 10) / (2 * (SIZE.width - 1) * (SIZE.height - 1));
  expect(kept).toBeGreaterThan(0.9);
  expect(kept).toBeLessThan(0.995);
  expect(colors).toBeGreaterThan(500);
});

test('the video page plays, and after each seek shows the depth of the picture that it shows', async () => {
  const { page, errors } = await watchedPage(browser, { viewport: { width: 1000, height: 560 } });
  await page.goto(`${server.url}video/`);
  const showing = (time) => page.locator('p').filter({ hasText: time }).waitFor();
  await showing(/Video at ([12]\.\d0) s, depth at \1 s/);
  const shots = [];
  for (const [to, frame] of [
    [2.45, '2.40'],
    [0.75, '0.70'],
    [2.41, '2.40'],
  ]) {
    await page.locator('video').evaluate((video, time) => {
      video.pause();
      video.currentTime = time;
    }, to);
    await showing(`Video at ${frame} s, depth at ${frame} s`);
    shots.push(await readColor(await page.locator('canvas').screenshot()));
  }
  if (process.env.EDGEL_SCREENSHOTS) await page.screenshot({ path: `${process.env.EDGEL_SCREENSHOTS}/video.png` });
  expect(await colorsIn(page.locator('canvas'))).toBeGreaterThan(5000);
  expect(colorPsnr(shots[0], shots[1])).toBeLessThan(25);
  expect(Buffer.from(shots[2].data).equals(Buffer.from(shots[0].data))).toBe(true);
  await page.close();
  expect(errors).toEqual([]);
});

test('the live page shows frame after frame, each far smaller than raw', async () => {
  const { caption, colors } = await visit('live', /Frame ([3-9]|\d\d+):/);
  expect(Number(/(\d+) bytes/.exec(caption)[1])).toBeLessThan((2 * SIZE.width * SIZE.height) / 3);
  expect(colors).toBeGreaterThan(100);
});

test('the ROS page shows the message, and the distance that was sent', async () => {
  const millimeters = asSensor(renderScene(SIZE).depth).data[120 * SIZE.width + 160];
  const { caption, colors } = await visit('ros', 'compressedDepth');
  expect(millimeters).toBeGreaterThan(0);
  expect(caption).toContain(`${(millimeters / 1000).toFixed(3)} m at the centre`);
  expect(colors).toBeGreaterThan(100);
});
