// Golden streams come in topics. Those of `cases-<topic>.ts` lie in the folder `<topic>/`, with a digests.json of their
// own, and those of `cases.ts` lie here.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Codec } from '../../src/index.js';
import type { Release } from '../../src/methods/method.js';

export const GOLDEN = fileURLToPath(new URL('.', import.meta.url));

/** What makes each stream, by its name. */
export type Cases = Record<string, () => Uint8Array>;

/** What a file of cases exports. */
export interface TopicSource {
  /** The first release that decodes all its streams. Once that has shipped, they are never written again. */
  release: Release;
  cases(codec: Codec): Cases;
}

export const topics = (): string[] =>
  readdirSync(GOLDEN).flatMap((name) => (name === 'cases.ts' ? '' : (name.match(/^cases-(.+)\.ts$/)?.[1] ?? [])));

export const sourceOf = (topic: string): Promise<TopicSource> =>
  import(new URL(topic ? `cases-${topic}.ts` : 'cases.ts', import.meta.url).href);

export function digestsIn(folder: string): Record<string, string> {
  const path = join(folder, 'digests.json');
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : {};
}

export interface Golden {
  /** With its topic's folder in front. */
  name: string;
  stream: Uint8Array;
  digest: string;
}

export const goldens = (): Golden[] =>
  topics().flatMap((topic) =>
    Object.entries(digestsIn(join(GOLDEN, topic))).map(([name, digest]) => ({
      name: topic ? `${topic}/${name}` : name,
      stream: readFileSync(join(GOLDEN, topic, `${name}.edgl`)),
      digest,
    })),
  );

/** The streams that must fail, each with the code that its name starts with. */
export const failingGoldens = (): { name: string; stream: Uint8Array; code: string }[] =>
  readdirSync(join(GOLDEN, 'failing')).map((name) => ({
    name: `failing/${name}`,
    stream: readFileSync(join(GOLDEN, 'failing', name)),
    code: name.split('.')[0],
  }));

/** The codec, writing only what release 1.0 decodes. */
export const asRelease1 = (codec: Codec): Codec => ({
  ...codec,
  encode: (map, options) => codec.encode(map, { ...options, compatibility: '1.0' }),
  encodeSequence: (maps, options) => codec.encodeSequence(maps, { ...options, compatibility: '1.0' }),
  encodeWithColor: (view, options) => codec.encodeWithColor(view, { ...options, compatibility: '1.0' }),
});
