// The package as a user gets it in Node: from a tarball and from git.

import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { publint } from 'publint';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startServer } from '../browser/support/program.js';
import {
  commitCheckout,
  copyCheckout,
  INSTALL_MS,
  installFromGit,
  installFromTarball,
  MAP,
  projects,
  removeProjects,
  run,
  SAMPLES,
  write,
} from './install.js';

let tarball: string;

beforeAll(async () => {
  copyCheckout();
  await commitCheckout();
  [tarball] = await Promise.all([installFromTarball(), installFromGit()]);
}, INSTALL_MS);

afterAll(removeProjects);

test('publint finds nothing wrong with the tarball', async () => {
  const { messages } = await publint({
    pack: { tarball: Uint8Array.from(readFileSync(tarball)).buffer },
    level: 'warning',
  });
  expect(messages).toEqual([]);
});

describe.each(Object.entries(projects))('installed from %s', (_, project) => {
  test('all entries work in Node, and share one error class', async () => {
    write(project, {
      'entries.js': `
        import { encode, EdgelError } from 'edgel';
        import { decode } from 'edgel/decode';
        import { readDepth, writeDepth } from 'edgel/formats';
        import { createPool } from 'edgel/pool';
        const map = await readDepth(await writeDepth(${MAP}, 'png'));
        const pool = createPool();
        const pooled = await pool.decode(encode(map));
        await pool.close();
        const failures = await Promise.allSettled([decode, readDepth].map(async (read) => read(new Uint8Array(40))));
        const shared = failures.map(({ reason }) => reason instanceof EdgelError);
        console.log(JSON.stringify([[...decode(encode(map)).data], [...pooled.data], shared]));`,
    });
    expect(JSON.parse(await run(project, 'node', 'entries.js'))).toEqual([SAMPLES, SAMPLES, [true, true]]);
  });

  test('npx edgel codes a file and gives it back', async () => {
    const pgm = Buffer.from('P5\n3 2\n255\n\x01\x02\x03\x40\x41\x42', 'latin1');
    write(project, { 'in.pgm': pgm });
    await run(project, 'npx', '--no', 'edgel', 'encode', 'in.pgm', '-o', 'map.edgl');
    await run(project, 'npx', '--no', 'edgel', 'decode', 'map.edgl', '-o', 'out.pgm');
    expect(readFileSync(join(project, 'out.pgm')).subarray(-6)).toEqual(pgm.subarray(-6));
  });

  test('edgel play serves the playground', async () => {
    const { url, stop } = await startServer(['node_modules/.bin/edgel', 'play'], { cwd: project });
    const responses = await Promise.all(['', 'page.js', 'worker.js'].map((name) => fetch(url + name))).finally(stop);
    expect(responses.map(({ status }) => status)).toEqual([200, 200, 200]);
  });
});

test('the type declarations hold under strict Node resolution, and catch a wrong option', async () => {
  write(projects.tarball, {
    'typed.ts': `
      import { type DepthMap, encode } from 'edgel';
      import { decode } from 'edgel/decode';
      import { readDepth } from 'edgel/formats';
      export * from 'edgel/pool';
      const map: DepthMap = decode(encode(await readDepth(new Uint8Array(0))));
      // @ts-expect-error
      encode(map, { method: 'jpeg' });`,
  });
  const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022', 'typed.ts'];
  const checked = run(projects.tarball, 'node', resolve('node_modules/typescript/bin/tsc'), ...flags);
  expect(await checked.catch(({ stdout }) => `failed: ${stdout}`)).toBe('');
});
