// The libraries of the pure-TypeScript back end.

import { readdirSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { build, type Plugin, transform } from 'esbuild';
import { inline } from './inline.js';

/** Without their extension, and from assembly/. */
export const findEntries = (): string[] =>
  readdirSync('assembly', { recursive: true, encoding: 'utf8' })
    .filter((path) => basename(path) === 'index.ts')
    .map((path) => path.slice(0, -'.ts'.length).replaceAll('\\', '/'));

export const nameOf = (entry: string): string => basename(dirname(entry));

/** One script that declares a library's kernels, and an object literal of those that it exports. */
async function bundle(entry: string, plugins: Plugin[]): Promise<{ script: string; kernels: string }> {
  const { outputFiles } = await build({
    stdin: {
      contents: `export * from './${entry}'; export { attachMemory } from './runtime/mem';`,
      resolveDir: 'assembly',
    },
    bundle: true,
    write: false,
    format: 'esm',
    target: 'es2022',
    resolveExtensions: ['.host.ts', '.ts'],
    plugins,
    inject: ['assembly/runtime/builtins.host.ts'],
  });
  const [script, exported] = outputFiles[0].text.split(/^export /m);
  return { script, kernels: exported.replace(/\battachMemory\b,?/, '').replace(/(\w+) as (\w+)/g, '$2: $1') };
}

/**
 * A function that makes a fresh instance, with module-level variables of its own like a WebAssembly instance. With
 * `plugins`, constants are left as they are, since those may decide them at run time.
 */
export async function javaScript(entry: string, plugins?: Plugin[]): Promise<string> {
  const { script, kernels } = await bundle(entry, plugins ?? []);
  const body = plugins
    ? `${script}const bind = (buffer) => { attachMemory(buffer); return ${kernels} };`
    : (await transform(inline(script, kernels), { minifySyntax: true })).code;
  return `(checkDeadline) => {\n${body}return bind;\n}`;
}
