// Made-up files in layouts that are easily misread. expected.json has the SHA-256 of each one's samples as float64.

import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readDepth, writeColor } from '../../build/formats.js';
import { fixture, readAll, refusal } from './support.js';

const layout = (name) => readFileSync(new URL(`layouts/${name}`, import.meta.url));

test.each(Object.entries(JSON.parse(`${layout('expected.json')}`)))('%s gives its samples', async (name, expected) => {
  const hash = createHash('sha256');
  for (const { data } of (await readAll(layout(name), expected.options)).maps) {
    hash.update(Float64Array.from(data, (value) => (Number.isNaN(value) ? Number.NaN : value)));
  }
  expect(hash.digest('hex')).toBe(expected.sha256);
});

test('a no-data value of NaN leaves 0 a measurement', async () => {
  expect((await readDepth(layout('nodata-nan.tif'))).invalid).toBeNull();
});

test.each([
  ['orientation-bottom-left.tif', /orientation.*upside down/],
  ['region.exr', /data window, at 20,12 in a picture of 96×64/],
  ['clay.exr', /alpha channel "A"/],
  ['webxr.png', /alpha channel "A".*packing option/],
])('what %s means besides its samples is named', async (name, said) => {
  expect((await readAll(layout(name))).said).toMatch(said);
});

describe('depth packed into colours', () => {
  const picture = (...bytes) => writeColor({ width: bytes.length / 4, height: 1, data: Uint8Array.from(bytes) });

  test.each([
    ['drive.png', 'carla', [18.6472, 5.33003, 9.56577], {}],
    ['mapbox.png', 'terrain-rgb', [334.1, -40.1, 44], { invalid: null }],
  ])('%s is read as %s, with its unit', async (name, packing, meters, metadata) => {
    const { data, metersPerUnit, ...map } = await readDepth(layout(name), { packing });
    expect(map).toEqual({ width: 48, height: 32, ...metadata });
    expect([data[0], data[10 * 48 + 12], data.at(-1)].map((sample) => sample * metersPerUnit)).toEqual(
      meters.map((value) => expect.closeTo(value, 4)),
    );
  });

  test.each(['carla', 'terrain-rgb', 'terrarium', 'rgb24'])('%s keeps the highest codes apart', async (packing) => {
    const codes = Array.from({ length: 256 }, (_, low) => (packing === 'carla' ? [low, 255, 255] : [255, 255, low]));
    const { data } = await readDepth(await picture(...codes.flatMap((code) => [...code, 255])), { packing });
    expect(new Set(data).size).toBe(256);
  });

  test('without the option, the refusal names it, and any alpha channel', async () => {
    await refusal(readDepth(layout('drive.png')), 'unsupported', /packing option: .*carla/);
    await refusal(readDepth(layout('rgbd.exr')), 'unsupported', /alpha/);
  });

  test('grey and alpha may come as RGBA, but a picture that the packing does not fit is refused', async () => {
    expect((await readDepth(await picture(1, 1, 1, 2), { packing: 'grey-alpha' })).data).toEqual(Uint16Array.of(513));
    await refusal(
      readDepth(await picture(1, 2, 3, 4), { packing: 'grey-alpha' }),
      'invalid-argument',
      /grey and alpha/,
    );
    await refusal(readDepth(fixture('colors.png'), { packing: 'float32' }), 'invalid-argument', /3 channels of u8/);
    await refusal(readDepth(fixture('u16-rgb.tif'), { packing: 'rgb24' }), 'invalid-argument', /of u16/);
    await refusal(readDepth(fixture('colors.png'), { packing: 'jet' }), 'invalid-argument', /options.packing/);
  });

  test('an alpha channel that the packing does not use is named', async () => {
    expect((await readAll(await picture(1, 2, 3, 0), { packing: 'terrarium' })).said).toMatch(/alpha/);
  });
});
