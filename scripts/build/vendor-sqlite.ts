// SQLite, packed like the modules of vendor.ts. Its package holds its library in four forms, and has a .wasm file to find.

import { readFileSync } from 'node:fs';
import { transformSync } from 'esbuild';

const FOLDER = 'node_modules/@sqlite.org/sqlite-wasm/sqlite-wasm/jswasm';

const TYPES = `export default function instantiate(hooks: object): Promise<import('@sqlite.org/sqlite-wasm').Sqlite3Static>;\n`;

/** The licence, the WebAssembly and its loader. */
export function sqliteParts(): [string, Uint8Array, { code: string; types: string }] {
  const source = readFileSync(`${FOLDER}/sqlite3-bundler-friendly.mjs`, 'utf8');
  const license = source.slice(0, source.indexOf('*/') + 2).replace('/*', '/*!');
  // With no address of its own, the loader starts no worker for the browser's storage. It would warn of that.
  const define = { 'import.meta.url': "''" };
  const { code } = transformSync(source, { minify: true, format: 'esm', define, drop: ['console'] });
  return [license, readFileSync(`${FOLDER}/sqlite3.wasm`), { code, types: TYPES }];
}
