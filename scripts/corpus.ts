// Reads the corpus of real data, for tests, benchmarks and training. EDGEL_CORPUS names its folder.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { decode } from 'fast-png';
import type { ColorImage, DepthMap } from '../src/types.js';

export const corpusRoot = process.env.EDGEL_CORPUS ?? fileURLToPath(new URL('../../shared/corpus', import.meta.url));
export const hasCorpus = existsSync(corpusRoot);

/** The names of the files that have been read. */
export const corpusReads = new Set<string>();

export function corpusBytes(name: string): Buffer {
  corpusReads.add(name);
  return readFileSync(join(corpusRoot, name));
}

export const corpusJson = <T>(name: string): T => JSON.parse(corpusBytes(name).toString());

/** The names of a folder's entries, each with the folder in front. */
export const corpusList = (folder: string): string[] =>
  readdirSync(join(corpusRoot, folder))
    .sort()
    .map((name) => `${folder}/${name}`);

/** A grey PNG, or one of the corpus's little-endian PFM files. */
export function corpusMap(name: string): DepthMap {
  const file = corpusBytes(name);
  if (name.endsWith('.png')) {
    const { width, height, data } = decode(file);
    return { width, height, data: data as Uint8Array | Uint16Array };
  }
  const [width, height] = file.toString('latin1', 3, 20).split(/\s/).map(Number);
  const data = Float32Array.from({ length: width * height }, (_, i) =>
    file.readFloatLE(file.length - 4 * (width * (Math.floor(i / width) + 1) - (i % width))),
  );
  return { width, height, data };
}

export const corpusFrames = (folder: string): DepthMap[] => corpusList(folder).map(corpusMap);

export function corpusColor(name: string): ColorImage {
  const { width, height, data: rgb } = decode(corpusBytes(name));
  const data = Uint8Array.from({ length: 4 * width * height }, (_, i) => (i % 4 === 3 ? 255 : rgb[i - (i >> 2)]));
  return { width, height, data };
}
