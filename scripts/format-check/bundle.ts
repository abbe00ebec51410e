// The package on its pure-TypeScript back end, bundled so that any constant of a format.ts can be given another value.

import { readFileSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { build, type Plugin } from 'esbuild';
import type { Codec } from '../../src/index.js';
import { findEntries, javaScript, nameOf } from '../build/javascript.js';

export interface Constant {
  /** `path NAME`, and for an element of an array or a record its keys. */
  id: string;
  value: number;
  type: 'integer' | 'f32' | 'f64';
}

/** Asked for each constant whenever its module starts. */
export type Chooser = (constant: Constant) => number;

const DECLARATION = /^export const (\w+)([^=]*)= ([^;]+);/gm;

const askForConstants = (declared: Set<string>): Plugin => ({
  name: 'constants',
  setup(bundler) {
    bundler.onLoad({ filter: /[\\/]format\.ts$/ }, ({ path }) => {
      const contents = readFileSync(path, 'utf8').replace(DECLARATION, (_, name, type, value) => {
        const id = `${relative('.', path).replaceAll(sep, '/')} ${name}`;
        declared.add(id);
        return `export const ${name} = ask('${id}', '${type.match(/f32|f64/) ?? ''}', ${value});`;
      });
      return { contents, loader: 'ts' };
    });
  },
});

const libraries = (constants: Plugin): Plugin => ({
  name: 'libraries',
  setup(bundler) {
    const entries = new Map(findEntries().map((entry) => [`#kernels/${nameOf(entry)}`, entry]));
    bundler.onResolve({ filter: /^#kernels\// }, ({ path }) => ({ path, namespace: 'library' }));
    bundler.onLoad({ filter: /./, namespace: 'library' }, async ({ path }) => ({
      contents: `export default { js: ${await javaScript(entries.get(path) as string, [constants])} };`,
    }));
  },
});

function askerOf(choose: Chooser) {
  return function ask(id: string, declaredType: 'f32' | 'f64' | '', value: unknown): unknown {
    if (typeof value === 'number') {
      return choose({ id, value, type: declaredType || (Number.isInteger(value) ? 'integer' : 'f64') });
    }
    if (typeof value !== 'object' || value === null) return value;
    const entries = Object.entries(value).map(([key, each]) => [key, ask(`${id}[${key}]`, declaredType, each)]);
    return Array.isArray(value) ? entries.map(([, each]) => each) : Object.fromEntries(entries);
  };
}

/** `load` starts the package afresh, and gives a function that makes codecs. `declared` has the constants' ids. */
export async function bundlePackage(): Promise<{ declared: Set<string>; load(choose: Chooser): () => Codec }> {
  const declared = new Set<string>();
  const constants = askForConstants(declared);
  const { outputFiles } = await build({
    entryPoints: ['src/codec.ts'],
    bundle: true,
    write: false,
    format: 'iife',
    globalName: 'edgel',
    plugins: [constants, libraries(constants)],
  });
  const start = new Function('ask', `'use strict';${outputFiles[0].text}return edgel;`);
  return {
    declared,
    load(choose) {
      const { createCodec } = start(askerOf(choose));
      return () => createCodec({ backend: 'js' });
    },
  };
}
