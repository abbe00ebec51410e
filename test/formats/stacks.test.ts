import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { openDepth, readDepth, writeDepth } from '../../build/formats.js';
import { clip, pattern } from './pattern.js';
import { bytesOf, fixture, fixtureNames, latin1, npy, readAll, refusal } from './support.js';

const clipBytes = Buffer.concat(clip.map(({ data }) => bytesOf(data)));

/** A source that counts what is read of it. */
function counting(bytes) {
  const source = {
    size: bytes.length,
    taken: 0,
    async read(offset, length) {
      source.taken += length;
      return bytes.subarray(offset, offset + length);
    },
  };
  return source;
}

describe('stacks', () => {
  test.each(fixtureNames(/^clip/))('%s gives its frames, in any order and all at once', async (name) => {
    const { frames, frame } = await openDepth(new Blob([fixture(name)]));
    expect(frames).toBe(3);
    expect(await Promise.all([2, 0, 1, 1].map(frame))).toEqual([2, 0, 1, 1].map((number) => clip[number]));
    await refusal(frame(3), 'invalid-argument', /from 0 to 2/);
    await refusal(readDepth(fixture(name)), 'invalid-argument', /3 frames/);
  });

  test.each(['png', 'pgm', 'npy'])('%s files that follow one another are frames', async (format) => {
    const files = await Promise.all(clip.map((map) => writeDepth(map, format)));
    expect(await readAll(Buffer.concat(files))).toEqual({ maps: clip, said: '' });
  });

  test('a further file of another size is named and left out', async () => {
    const { maps, said } = await readAll(
      Buffer.concat([npy('3, 35, 21', clipBytes, '<u2'), npy('3,', Buffer.alloc(12))]),
    );
    expect([maps, said]).toEqual([clip, expect.stringMatching(/further NumPy file.*102 bytes of trailing data/)]);
  });

  test('a frame is read without the others', async () => {
    const source = counting(npy('400, 64, 64', new Float32Array(400 * 64 * 64).fill(7, -1)));
    expect((await (await openDepth(source)).frame(399)).data.at(-1)).toBe(7);
    expect(source.taken).toBeLessThan(source.size / 50);
  });

  test('a compressed stack may be larger than the limit on memory', async () => {
    const samples = new Uint8Array(140 * 512 * 512).fill(9, -1);
    const file = await openDepth(zipSync({ 'a.npy': npy('140, 512, 512', samples, '|u1') }, { level: 1 }), {
      maxPixels: 2 ** 18,
    });
    expect([(await file.frame(139)).data.at(-1), (await file.frame(0)).data.at(-1)]).toEqual([9, 0]);
  });

  test('the sample type holds the values of every frame', async () => {
    const samples = (...last) => Int32Array.of(1, 2, 3, 4, 5, ...last);
    for (const [value, kind] of [
      [300, Uint16Array],
      [-1, Float32Array],
      [2 ** 24 + 1, Float64Array],
    ]) {
      const { maps } = await readAll(npy('2, 1, 5', samples(0, 0, 0, 0, value), '<i4'));
      expect(maps.map(({ data }) => data)).toEqual([kind.of(1, 2, 3, 4, 5), kind.of(0, 0, 0, 0, value)]);
    }
  });

  test.each(['clip-animated.png', 'clip-joined.png', 'clip-joined.pgm', 'clip-imagej.tif', 'clip-pages.tif'])(
    'the whole frames of %s are read when its end is missing',
    async (name) => {
      const { frames, frame } = await openDepth(fixture(name).subarray(0, -120));
      expect([frames, await frame(1)]).toEqual([3, clip[1]]);
      await refusal(frame(2), 'truncated');
    },
  );

  test('the channel option is a path of an array, a frame and a channel', async () => {
    const values = async (file, channel) => (await readAll(file, { channel })).maps.map(({ data }) => data[0]);
    const bands = npy(
      '2, 2, 5, 3',
      Float32Array.from({ length: 60 }, (_, i) => i),
    );
    expect(await values(bands, '2')).toEqual([2, 32]);
    expect(await values(bands, '1/G')).toEqual([31]);
    expect(await values(zipSync({ 'a.npy': bands, 'b.npy': bands }), 'b/*/1')).toEqual([1, 31]);
    expect(await readDepth(fixture('clip-gzip.h5'), { channel: '/cam/depth/2' })).toEqual(clip[2]);
    await refusal(readDepth(fixture('clip-pages.tif'), { channel: '3' }), 'invalid-argument', /no frame "3"/);
  });

  test("a source's own failure is passed on, and not taken for damage", async () => {
    for (const name of ['clip-gzip.h5', 'clip.npz', 'clip-pages.tif']) {
      const failure = new Error('the disk is gone');
      const source = { size: fixture(name).length, read: () => Promise.reject(failure) };
      await expect(openDepth(source)).rejects.toBe(failure);
    }
  });
});

describe('the account of a file', () => {
  const plain = fixtureNames(/^(u16|u8|f32)\b/).filter((name) => !/alpha|exr$/.test(name));

  test.each(plain)('%s has nothing to leave out', async (name) => {
    expect((await readAll(fixture(name))).said).toBe('');
  });

  test.each(fixtureNames(/^(u16|f32|clip)\b/))('data after the end of %s is named', async (name) => {
    const { said } = await readAll(Buffer.concat([fixture(name), latin1('and a note')]));
    expect(said).toMatch(/ 1[01] bytes of trailing data/);
  });

  test.each([
    ['u8-alpha.png', undefined, /alpha channel "A"/],
    ['colors.png', 'G', /channels "R", "B"/],
    ['f32-zip.exr', undefined, /channels "G", "right.Y"/],
    ['f32-half-rgba-mipmap.exr', undefined, /smaller levels$/],
    ['sparse.tif', undefined, /georeferencing/],
    ['clip-animated.png', undefined, /timing/],
    ['clip-pages.tif', '1', /all but one of its 3 frames/],
    ['clip.npz', undefined, /array "K"/],
    ['clip-packed.mat', undefined, /array "scan\/by"/],
    ['clip-gzip.h5', undefined, /array "joints".*attribute "unit"/],
  ])('what else %s holds is named, in one warning', async (name, channel, expected) => {
    const { said } = await readAll(fixture(name), { channel });
    expect(said.split('\n')).toEqual([expect.stringMatching(expected)]);
  });

  test('the first of two archives in a file is named', async () => {
    const { maps, said } = await readAll(Buffer.concat([fixture('f32-deflated.npz'), fixture('u16-stored.npz')]));
    expect([maps[0].data, said]).toEqual([pattern.u16, expect.stringMatching(/813 bytes in front/)]);
  });

  test('colour in a YUV frame is named', async () => {
    const raw = { width: 2, height: 2, type: 'u8', chroma: '420' };
    expect((await readAll(Uint8Array.of(1, 2, 3, 4, 128, 128), { raw })).said).toBe('');
    expect((await readAll(Uint8Array.of(1, 2, 3, 4, 128, 90), { raw })).said).toMatch(/colour planes/);
  });
});
