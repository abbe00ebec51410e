// Drives the playground as `edgel play` serves it. With EDGEL_SCREENSHOTS set to a folder, it leaves pictures there.

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { writeColor, writeDepth } from '../../build/formats.js';
import { decode, decodeSequence, encode, encodeSequence } from '../../build/index.js';
import { PACKINGS } from '../../src/formats/packing.js';
import { renderScene } from '../../src/scene/index.js';
import { image, writeMcap } from '../formats/mcap.js';
import { colorsIn, launchChromium, watchedPage } from './support/chromium.js';
import { startServer } from './support/program.js';

const SIZE = { width: 96, height: 72 };
const scene = renderScene(SIZE);
const frames = [0, 1, 2, 3, 4, 5].map((time) => ({ ...SIZE, data: new Uint16Array(96 * 72).fill(1000 + time) }));

let browser: Browser;
let page: Page;
let errors: string[];

beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());
afterEach(() => expect(errors).toEqual([]));

const textOf = (id) => page.locator(`#${id}`).textContent();
const shows = (id, text) => page.locator(`#${id}`).filter({ hasText: text }).waitFor();
const settled = () => page.locator('main[aria-busy=false]').waitFor();
const number = async (id) => Number.parseFloat((await textOf(id)).replaceAll(',', ''));
const legend = () => page.locator('#legend li').allTextContents();

async function change(action) {
  await action;
  await settled();
}

const pick = (name) => change(page.getByRole('radio', { name, exact: true }).check());

/** A canvas as it looks on the screen. */
const look = async (id) => (await page.locator(`#${id}`).screenshot()).toString('base64');

async function screenshot(name) {
  const folder = process.env.EDGEL_SCREENSHOTS;
  if (folder) await page.screenshot({ path: join(folder, `${name}.png`), fullPage: true, animations: 'disabled' });
}

async function drop(files) {
  const entries = Object.entries(files).map(([name, bytes]) => [name, [...bytes]]);
  await page.evaluate((entries) => {
    const dataTransfer = new DataTransfer();
    for (const [name, bytes] of entries) dataTransfer.items.add(new File([Uint8Array.from(bytes)], name));
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
  }, entries);
}

async function open(files) {
  await drop(files);
  await shows('name', Object.keys(files)[0]);
  await settled();
}

/** Submits the reading options with this hole value. Opening a source empties the peak. */
async function readAgain(holeValue) {
  await change(page.locator('#peak').fill('1000'));
  await page.getByLabel('Hole value').fill(holeValue);
  await page.getByLabel('Hole value').press('Enter');
  await expect.poll(() => page.inputValue('#peak'), { timeout: 60_000 }).toBe('');
  await settled();
}

async function download() {
  const [file] = await Promise.all([page.waitForEvent('download'), page.click('#download')]);
  return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
}

/** Opens `edgel play` with `args` for the tests of a block. */
function playing(args) {
  const requests = [];
  beforeAll(async () => {
    const { url, stop } = await startServer(['build/cli.js', 'play', ...(await args())]);
    ({ page, errors } = await watchedPage(browser, { viewport: { width: 1360, height: 860 } }));
    page.on('request', (request) => requests.push(`${request.method()} ${request.url().replace(url, '/')}`));
    await page.goto(url);
    await settled();
    return () => page.close().then(stop);
  });
  return requests;
}

describe('with no file', () => {
  playing(() => []);

  test('it starts on the sample, coded to 50 dB, and shows it in every panel', async () => {
    expect(await textOf('name')).toBe('Still life');
    expect(await number('psnr')).toBeGreaterThanOrEqual(50);
    expect((await number('ratio')) / ((640 * 480) / (await number('bytes')))).toBeCloseTo(1, 1);
    for (const id of ['compare', 'cloud', 'view']) {
      expect(await colorsIn(page.locator(`#${id}`)), id).toBeGreaterThan(200);
    }
    if (!process.env.EDGEL_SCREENSHOTS) return;
    await shows('plot-state', 'lossless');
    // The first times include compiling.
    for (const key of ['ArrowLeft', 'ArrowRight']) await change(page.locator('#level').press(key));
    await page.locator('#level').blur();
    await screenshot('playground');
  });

  test('a cap is in millimetres where the unit is known, and the reading options apply to a sample', async () => {
    await page.selectOption('#sample', 'sensor');
    await shows('about', '16-bit');
    await change(page.locator('#level').press('Home'));
    expect(await number('largest')).toBeGreaterThan(40);
    await change(page.getByLabel('Error cap, mm').fill('40'));
    expect(await textOf('largest')).toMatch(/ mm$/);
    expect(await number('largest')).toBeLessThanOrEqual(40);
    await change(page.locator('#level').fill('40'));

    await page.locator('summary').press('Enter');
    await screenshot('options');
    await readAgain('none');
    expect(decode((await download()).bytes).invalid).toBe(null);
  });

  test('the sample in motion has frames', async () => {
    await page.selectOption('#sample', 'motion');
    await shows('position', '1 / 60');
    await settled();
    expect(await number('psnr')).toBeGreaterThanOrEqual(50);
  });

  test('at phone width nothing sticks out', async () => {
    await page.setViewportSize({ width: 360, height: 740 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    expect((await page.locator('#compare').boundingBox()).width).toBeGreaterThan(300);
    await screenshot('phone');
  });
});

describe('with a depth file and its photo', () => {
  const folder = mkdtempSync(join(tmpdir(), 'edgel-playground-'));
  const requests = playing(async () => {
    writeFileSync(join(folder, 'photo.png'), await writeColor(scene.color));
    writeFileSync(join(folder, 'small map.png'), await writeDepth(scene.disparity, 'png'));
    return ['photo.png', 'small map.png'].map((name) => join(folder, name));
  });
  afterAll(() => rmSync(folder, { recursive: true }));
  const bare = { ...SIZE, data: scene.disparity.data };

  test('the slider sets the target from the keyboard, and the download is the stream that Node writes', async () => {
    await change(page.locator('#level').press('Home'));
    expect(await textOf('goal')).toBe('30 dB');
    const expected = encode(bare, { psnr: 30 });
    expect(await number('bytes')).toBe(expected.length);
    expect(await download()).toEqual({ name: 'small map.edgl', bytes: Buffer.from(expected) });
  });

  test('the peak sets what the target and the figure mean', async () => {
    await change(page.getByLabel('Peak').fill('40'));
    const expected = encode(bare, { psnr: 30, peak: 40 });
    expect(await number('bytes')).toBe(expected.length);
    const squares = decode(expected).data.reduce((sum, sample, i) => sum + (sample - bare.data[i]) ** 2, 0);
    expect(await number('psnr')).toBeCloseTo(10 * Math.log10((40 * 40 * 96 * 72) / squares), 1);
    await change(page.getByLabel('Peak').fill('-1'));
    expect(await textOf('problem')).toContain('peak');
    await change(page.getByLabel('Peak').clear());
  });

  test('the cap holds beside the quality, and is offered only there', async () => {
    expect(await number('largest')).toBeGreaterThan(6);
    await change(page.getByLabel('Error cap').fill('6'));
    expect(await number('largest')).toBeLessThanOrEqual(6);
    expect((await download()).bytes).toEqual(Buffer.from(encode(bare, { psnr: 30, maxError: 6 })));
    await pick('wavelet');
    expect(await page.locator('#cap').isVisible()).toBe(false);
    expect(await number('bytes')).toBe(encode(bare, { method: 'wavelet', psnr: 30 }).length);
    await pick('pyramid');
    await change(page.getByLabel('Error cap').clear());
  });

  test('the cursor, moved by keys, shows the original and decoded values', async () => {
    await page.mouse.move(0, 0);
    for (const key of ['+', '+', 'ArrowRight', 'Shift+ArrowDown']) await page.locator('#compare').press(key);
    const at = 46 * 96 + 49;
    const copy = decode(encode(bare, { psnr: 30 }));
    expect(await textOf('values')).toContain(`49, 46 · original ${bare.data[at]} · decoded ${copy.data[at]}`);
    await screenshot('zoomed');
  });

  test.each([
    ['contour overlay', 'compare', () => page.locator('#contours').press('Space')],
    ['error map', 'compare', () => pick('Error')],
    ['wipe', 'compare', () => page.locator('#wipe').press('Home')],
    ['zoom', 'compare', () => page.click('#zoom-out')],
    ['choice of points', 'cloud', () => pick('JPEG')],
    ['viewpoint', 'view', () => page.locator('#viewpoint').press('Home')],
  ])('the %s changes the picture', async (_, id, act) => {
    await page.locator('#open').focus();
    const before = await look(id);
    await change(act());
    expect(await look(id)).not.toBe(before);
  });

  test('arrow keys orbit the points', async () => {
    await page.locator('#cloud').press('ArrowUp');
    const before = await look('cloud');
    await page.locator('#cloud').press('ArrowLeft');
    expect(await look('cloud')).not.toBe(before);
  });

  test('the plot has every method, beside PNG, JPEG and WebP', async () => {
    await shows('plot-state', 'lossless');
    expect((await legend()).sort().join(' ')).toBe('JPEG PNG WebP diffusion graph packed predictive pyramid wavelet');
  });

  test('the three back ends are timed', async () => {
    await page.click('#race');
    await shows('speeds', 'TypeScript');
    const names = ['SIMD', 'Scalar WebAssembly', 'TypeScript'];
    expect(await page.locator('#speeds li').allTextContents()).toEqual(
      names.map((name) => expect.stringMatching(`^${name}[\\d.]+ m?s \\+ [\\d.]+ m?s$`)),
    );
  });

  test.each(['wavelet', 'graph', 'diffusion', 'predictive', 'packed'])(
    '%s gives the size that Node gives',
    async (method) => {
      await pick(method);
      const isExact = method.startsWith('p');
      expect(await number('bytes')).toBe(encode(bare, { method, ...(!isExact && { psnr: 30 }) }).length);
      expect((await textOf('psnr')) === 'exact').toBe(isExact);
    },
  );

  test('a bad file shows its error, with its name as text, and the map stays', async () => {
    const name = '<img src=x onerror="document.title=1">.png';
    await drop({ [name]: (await writeDepth(bare, 'png')).subarray(0, 200) });
    await shows('problem', `${name}: `);
    expect(await page.locator('#problem *').count()).toBe(0);
    expect(await textOf('name')).toBe('small map.png');
    await screenshot('problem');
  });

  test('a float file opens under its own name, and the plot leaves out what cannot hold it', async () => {
    await open({ '<b>zoë &amp;.npy': await writeDepth(scene.depth, 'npy') });
    expect(await page.locator('#problem').isVisible()).toBe(false);
    expect(await textOf('about')).toContain('96 × 72 · 32-bit float');
    await shows('plot-state', 'lossless');
    expect(await legend()).toHaveLength(6);
  });

  test('a sky at 1e10 gets a warning, and does not flatten the colours of the rest', async () => {
    const data = scene.depth.data.map((meters, at) => (at < 96 * 56 ? 1e10 : meters));
    await open({ 'sky.pfm': await writeDepth({ ...SIZE, data }, 'pfm') });
    expect(await textOf('warning')).toContain('PSNR says little');
    expect(await colorsIn(page.locator('#cloud'))).toBeGreaterThan(100);
  });

  test('the hole value takes the sky out, and one that is no number is refused', async () => {
    await pick('pyramid');
    await page.locator('summary').press('Enter');
    await page.getByLabel('Hole value').fill('<b>sky');
    await page.getByLabel('Hole value').press('Enter');
    await shows('problem', 'not "<b>sky"');
    await readAgain('1e10');
    expect(await page.locator('#warning').isVisible()).toBe(false);
    expect(await number('largest')).toBeLessThan(10_000);
    expect(decode((await download()).bytes).invalid).toBe(1e10);
    await page.getByLabel('Hole value').clear();
  });

  test('a photo dropped later joins the map, unless it has another size', async () => {
    await drop({ 'other.png': await writeColor(renderScene({ width: 20, height: 10 }).color) });
    await shows('problem', 'would have to be 96 × 72');
    await drop({ 'photo.png': await writeColor(scene.color) });
    await shows('about', 'with the photo photo.png');
    await settled();
    expect(await page.locator('#view').isVisible()).toBe(true);
  });

  test('depth packed into colours opens once its packing is chosen', async () => {
    expect(await page.locator('[name=packing] option').allTextContents()).toEqual(
      expect.arrayContaining([...PACKINGS]),
    );
    const data = Uint8Array.from({ length: 4 * 20 * 10 }, (_, i) => [1, 2, 3, 255][i % 4]);
    await drop({ 'packed.png': await writeColor({ width: 20, height: 10, data }) });
    await shows('problem', 'packed.png');
    await page.getByLabel('Packing').selectOption('rgb24');
    await page.getByRole('button', { name: 'Read again' }).click();
    await shows('name', 'packed.png');
    await pick('packed');
    expect(decode((await download()).bytes).data).toEqual(new Float32Array(200).fill(0x010203));
    await page.getByLabel('Packing').selectOption('');
  });

  test('a raw file opens once its shape is given', async () => {
    await drop({ 'frames.raw': Buffer.concat(frames.map(({ data }) => Buffer.from(data.buffer))) });
    await shows('problem', 'frames.raw: ');
    await page.getByLabel('Raw width').fill('96');
    await page.getByLabel('Raw height').fill('72');
    await page.getByLabel('Raw height').press('Enter');
    await shows('about', '16-bit · 6 frames');
  });

  test('a sequence seeks, plays, and downloads whole', async () => {
    await open({ 'clip.edgl': encodeSequence(frames, { keyframeInterval: 4 }) });
    await page.locator('#compare').press('ArrowUp');
    await change(page.locator('#frame').press('End'));
    expect(await textOf('position')).toBe('6 / 6');
    expect(await textOf('values')).toContain('original 1,005');

    await pick('predictive');
    await page.click('#play');
    await shows('parts', 'this frame');
    await change(page.click('#play'));
    expect(await textOf('values')).toContain(`decoded 1,00${(await number('position')) - 1}`);
    expect([...decodeSequence((await download()).bytes)]).toEqual(frames);
    await screenshot('sequence');
  });

  test.each([
    ['a recording', async () => ({ 'run.mcap': await writeMcap(frames.map((frame) => image('/depth', frame))) })],
    ['a set of files', () => Object.fromEntries(frames.map((frame, at) => [`${at + 8}.edgl`, encode(frame)]))],
  ])('%s is a sequence that seeks both ways', async (_, files) => {
    await open(await files());
    await change(page.locator('#frame').press('End'));
    await change(page.locator('#frame').press('ArrowLeft'));
    await page.locator('#compare').press('ArrowUp');
    expect(await textOf('position')).toBe('5 / 6');
    expect(await textOf('values')).toContain('original 1,004');
  });

  test('nothing was uploaded, and nothing came from elsewhere', () => {
    expect(requests).toContain('GET /files/1');
    expect(requests.filter((request) => !request.startsWith('GET /'))).toEqual([]);
  });
});
