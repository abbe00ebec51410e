// The libraries of the pure-TypeScript back end.

import { readdirSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { build, type Plugin } from 'esbuild';

/** Without their extension, and from assembly/. */
export const findEntries = (): string[] =>
  readdirSync('assembly', { recursive: true, encoding: 'utf8' })
    .filter((path) => basename(path) === 'index.ts')
    .map((path) => path.slice(0, -'.ts'.length).replaceAll('\\', '/'));

export const nameOf = (entry: string): string => basename(dirname(entry));

/** A function that makes a fresh instance, with module-level variables of its own like a WebAssembly instance. */
export async function javaScript(entry: string, plugins: Plugin[] = []): Promise<string> {
  const { outputFiles } = await build({
    stdin: {
      contents: `export * from './${entry}'; export { attachMemory } from './runtime/mem';`,
      resolveDir: 'assembly',
    },
    bundle: true,
    write: false,
    format: 'iife',
    globalName: 'kernels',
    target: 'es2022',
    minifySyntax: true,
    resolveExtensions: ['.host.ts', '.ts'],
    plugins,
    inject: ['assembly/runtime/builtins.host.ts'],
  });
  return `(checkDeadline) => {\n${outputFiles[0].text}return kernels;\n}`;
}
