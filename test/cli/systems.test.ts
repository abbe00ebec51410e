// The command where the system is not a plain desktop's: descriptors, sparse file systems and containers.

import { chmodSync, existsSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { encode, encodeSequence, inspect } from '../../build/index.js';
import { frame, frames, RAW, rawOf, until, workspace } from './support.js';

test('a name of an open descriptor is written through, and its file is not replaced', () => {
  const { shell, write, writePng, read } = workspace();
  writePng('a.png', frame());
  for (const name of ['one', 'three']) write(name, 'log');
  const { status } = shell('edgel encode a.png -o /dev/stdout >> one && edgel encode a.png -o /dev/fd/3 3>> three');
  const expected = Buffer.concat([Buffer.from('log'), encode(frame())]);
  expect([status, read('one'), read('three')]).toEqual([0, expected, expected]);
  expect(shell('edgel convert a.png --format npy --json -o /dev/stdout').status).toBe(2);
});

test('--force keeps the mode of what it replaces, whatever the umask', () => {
  const { shell, write, writePng, path } = workspace();
  writePng('a.png', frame());
  write('a.edgl', 'old');
  chmodSync(path('a.edgl'), 0o664);
  expect([shell('umask 077; edgel encode a.png -f').status, statSync(path('a.edgl')).mode & 0o777]).toEqual([0, 0o664]);
});

/** Makes links and both kinds of flush fail with a code. */
const failing = (code) => `
  import files from 'node:fs/promises';
  import { syncBuiltinESMExports } from 'node:module';
  const refuse = async () => { throw Object.assign(new Error('refused'), { code: '${code}' }); };
  const handle = await files.open('.');
  Object.assign(Object.getPrototypeOf(handle), { datasync: refuse, sync: refuse });
  await handle.close();
  files.link = refuse;
  syncBuiltinESMExports();`;

test('a file system without links or flushing is written to, but a flush that fails is a failure', () => {
  const { shell, write, read, list } = workspace();
  write('in.raw', rawOf(frames(3)));
  const record = (code, output) => {
    write('shim.mjs', failing(code));
    return shell(`"$NODE" --import ./shim.mjs "$CLI" encode - --raw ${RAW} -j 1 -o out/${output} < in.raw`).status;
  };
  expect([record('ENOTSUP', 'a.edgl'), record('EIO', 'b.edgl'), list('out')]).toEqual([0, 1, ['a.edgl']]);
  expect(read('out/a.edgl').equals(encodeSequence(frames(3)))).toBe(true);
});

test('as process 1, the command passes SIGTERM on, finishes its recording, and ends with 143', async () => {
  const { start, write, read, path } = workspace();
  write('init.mjs', `if (process.ppid === ${process.pid}) Object.defineProperty(process, 'pid', { value: 1 });`);
  const { child, ended } = start(`encode - --raw ${RAW} -o live.edgl`, ['--import', './init.mjs']);
  child.stdin.write(rawOf(frames(3)));
  await until(() => existsSync(path('live.edgl')));
  child.kill('SIGTERM');
  expect([await ended, inspect(read('live.edgl')).frames]).toEqual([143, 3]);
});

test.each([
  'convert a.edgl -o out.png',
  'convert a.edgl -o out.edgl --bytes 300',
  'render a.edgl --color photo.png --disparity-scale 1/4000 -o out.png',
  'upsample a.edgl --color photo.png -o out.png',
])('edgel %s takes --json', (line) => {
  const { ok, write, writePng, read } = workspace();
  write('a.edgl', encode(frame(), { method: 'wavelet', step: 4 }));
  writePng('photo.png', { ...frame(), data: new Uint8Array(4 * frame().data.length).fill(255) });
  const [{ output, inputBytes, outputBytes }] = ok(`${line} --json`).json();
  expect([inputBytes, outputBytes]).toEqual([read('a.edgl').length, read(output).length]);
});
