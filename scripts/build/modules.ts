// Compiled WebAssembly modules, cached by their source. Compiling is nearly all of a cold build's time.

import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { build } from 'esbuild';
import Tinypool from 'tinypool';
import { FIRST_DIGIT, FIRST_PREFIX, RADIX } from '../../src/runtime/library.js';
import { compile, type Target } from './assemblyscript.js';

const CACHE = process.env.EDGEL_CACHE ?? 'node_modules/.cache/edgel';
const TOOLS = ['asconfig.json', 'scripts/build/assemblyscript.ts', 'node_modules/assemblyscript/package.json'];
const DATA_SECTION = 11;
/** Each thread loads and warms up a compiler of its own, which pays only over about this many modules. */
const MODULES_PER_THREAD = 6;

export interface Module {
  entry: string;
  target: Target;
}

/** The files that an entry can reach, SIMD siblings included. */
function sourcesOf(path: string, found = new Set<string>()): Set<string> {
  if (found.has(path) || !existsSync(path)) return found;
  found.add(path);
  sourcesOf(path.replace(/\.ts$/, '.simd.ts'), found);
  for (const [, specifier] of readFileSync(path, 'utf8').matchAll(/from '(\.[^']*)'/g)) {
    sourcesOf(join(dirname(path), `${specifier}.ts`), found);
  }
  return found;
}

function cachePath(inputs: (string | Uint8Array)[]): string {
  const hash = inputs.reduce((hashed, input) => hashed.update(input), createHash('sha256'));
  return join(CACHE, `${hash.digest('hex')}.wasm`);
}

/** The module that `make` makes from `inputs`, made only if no build has made it before. */
export async function cached(
  inputs: (string | Uint8Array)[],
  make: () => Promise<Uint8Array>,
): Promise<Buffer<ArrayBuffer>> {
  const path = cachePath(inputs);
  if (!existsSync(path)) {
    mkdirSync(CACHE, { recursive: true });
    const [binary, draft] = [await make(), `${path}.${process.pid}`];
    writeFileSync(draft, binary);
    renameSync(draft, path);
  }
  return readFileSync(path);
}

const inputsOf = ({ entry, target }: Module) => [
  `${target} ${process.env.EDGEL_DEBUG}`,
  ...[...TOOLS, ...sourcesOf(entry)].map((path) => readFileSync(path)),
];

function hasSection(binary: Uint8Array, id: number): boolean {
  for (let at = 8; at < binary.length; ) {
    if (binary[at++] === id) return true;
    let length = 0;
    for (let shift = 0, more = true; more; shift += 7, at++) {
      length |= (binary[at] & 127) << shift;
      more = binary[at] > 127;
    }
    at += length;
  }
  return false;
}

async function startCompilers(threads: number): Promise<Tinypool> {
  const filename = resolve('build/tools/compiler.js');
  const contents = `import { compile } from './assemblyscript.js';
    export default ({ entry, target }) => compile(entry, target);`;
  const stdin = { contents, resolveDir: 'scripts/build' };
  await build({ stdin, outfile: filename, bundle: true, packages: 'external', platform: 'node', format: 'esm' });
  return new Tinypool({ filename, minThreads: threads, maxThreads: threads });
}

/** The binaries of `modules`, in order. */
export async function compileAll(modules: Module[]): Promise<Buffer<ArrayBuffer>[]> {
  const missing = modules.filter((module) => !existsSync(cachePath(inputsOf(module))));
  const threads = Math.min(availableParallelism(), Math.floor(missing.length / MODULES_PER_THREAD));
  const pool = threads > 1 ? await startCompilers(threads) : undefined;
  const binaryOf = (module: Module) =>
    cached(inputsOf(module), async () => {
      const binary = await (pool?.run(module) ?? compile(module.entry, module.target));
      if (!hasSection(binary, DATA_SECTION)) return binary;
      throw new Error(`${module.entry} has static data (an array, a string or Math), but libraries share one memory`);
    });
  if (pool) return Promise.all(modules.map(binaryOf)).finally(() => pool.destroy());
  const binaries = [];
  for (const module of modules) binaries.push(await binaryOf(module));
  return binaries;
}

/** A module as a string literal, for `moduleBytes`. */
export function moduleLiteral(binary: Uint8Array): string {
  const prefixOf = (byte: number) => (byte < RADIX ? [] : [FIRST_PREFIX + Math.floor(byte / RADIX) - 1]);
  const codes = [...binary].flatMap((byte) => [...prefixOf(byte), FIRST_DIGIT + (byte % RADIX)]);
  return JSON.stringify(Buffer.from(codes).toString('latin1'));
}
