// These streams stand for the files that users have. If one fails, fix the decoder: never write it again.

import { readdirSync } from 'node:fs';
import { sep } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CODECS } from '../exact/maps.js';
import { contentsOf, digestOf } from './digest.js';
import { failingGoldens, GOLDEN, goldens } from './topics.js';

test('every golden stream has a digest, and a topic', () => {
  const streams = readdirSync(GOLDEN, { recursive: true, encoding: 'utf8' })
    .map((path) => path.replaceAll(sep, '/'))
    .filter((path) => path.endsWith('.edgl') && !path.startsWith('failing/'));
  expect(streams.sort()).toEqual(
    goldens()
      .map(({ name }) => `${name}.edgl`)
      .sort(),
  );
});

describe.each(CODECS)('on $backend', (codec) => {
  test.each(goldens())('$name decodes as it always has', ({ stream, digest }) => {
    expect(digestOf(contentsOf(codec, stream))).toBe(digest);
  });

  test.each(failingGoldens())('$name fails with the code in its name', ({ stream, code }) => {
    const message = expect.stringMatching(code === 'unsupported' ? /Upgrade edgel/ : /./);
    expect(() => codec.decode(stream)).toThrow(expect.objectContaining({ code, message }));
  });
});
