// Turns three development dependencies into modules that are bundled, in build/kernels/vendor/. As a dependency,
// h5wasm would install its library three times over, and lerc would have every bundler find a .wasm file.

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { deflateRawSync } from 'node:zlib';
import { sqliteParts } from './vendor-sqlite.js';

const OUTPUT = 'build/kernels/vendor';

const readPackage = (path: string): string => readFileSync(`node_modules/${path}`, 'utf8');

function partOf(text: string, pattern: RegExp): string {
  const part = pattern.exec(text)?.[0];
  if (!part) throw new Error(`A vendored package has changed: nothing in it matches ${pattern}`);
  return part;
}

/** Bundlers keep a comment that starts with `/*!`, so the licence travels with the code. */
function writeModule(name: string, license: string, wasm: Uint8Array, glue = { code: '', types: '' }): void {
  const binary = { size: wasm.length, deflated: deflateRawSync(wasm).toString('base64') };
  writeFileSync(`${OUTPUT}/${name}.js`, `${license}\nexport const binary = ${JSON.stringify(binary)};\n${glue.code}`);
  writeFileSync(`${OUTPUT}/${name}.d.ts`, `export const binary: { size: number; deflated: string };\n${glue.types}`);
}

function vendorHdf5(): void {
  const source = readPackage('h5wasm/dist/esm/hdf5_util.js');
  // The WebAssembly is a string literal, with a character for each byte.
  const literal = partOf(source, /(?<=function findWasmBinary\(\)\{return binaryDecode\()'.*?'(?=\)\}function get)/s);
  const wasm = Uint8Array.from(runInNewContext(literal) as string, (letter) => {
    const code = letter.charCodeAt(0);
    return code < 256 ? code : 0;
  });
  const change = 'Changed for edgel 1.1: the WebAssembly is moved out of the loader, and deflated.';
  writeModule('hdf5', `/*! ${change}\n\n${readPackage('h5wasm/LICENSE.txt')}*/`, wasm, {
    code: source.replace(literal, "''").replace('import.meta.url', "''"),
    types: `export type { H5Module, Metadata } from '../../../node_modules/h5wasm/src/hdf5_util_helpers.js';
export default function instantiate(hooks: object): Promise<unknown>;
`,
  });
}

export function buildVendored(): void {
  mkdirSync(OUTPUT, { recursive: true });
  vendorHdf5();
  writeModule('sqlite', ...sqliteParts());
  const notice = partOf(readPackage('lerc/LercDecode.es.js'), /^\/\*!.*?\*\//s);
  writeModule('lerc', notice, readFileSync('node_modules/lerc/lerc-wasm.wasm'));
}
