import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'acorn';
import { full } from 'acorn-walk';
import { transform } from 'esbuild';
import { expect, test } from 'vitest';

/** Those that still wait for a record. */
const EXCEPTIONS = ['multiply'];

async function longFunctionsIn(source) {
  const names = [];
  const { code } = await transform(source, { loader: 'ts' });
  full(parse(code, { ecmaVersion: 'latest', sourceType: 'module' }), (node) => {
    if (node.params?.length >= 7) names.push(node.id?.name ?? 'a function');
  });
  return names;
}

test('declarations, methods and arrows are all counted', async () => {
  const six = 'a: i32, b, c, d, e, f';
  const source = `function few(${six}) {} function many(${six}, g) {} class C { m(${six}, g) {} } const h = (${six}, g) => 0;`;
  expect(await longFunctionsIn(source)).toEqual(['many', 'a function', 'a function']);
});

test.each(['src', 'assembly'])('no function in %s/ takes seven arguments', async (folder) => {
  const files = readdirSync(folder, { recursive: true }).filter((name) => /(?<!\.d)\.ts$/.test(name));
  const found = await Promise.all(
    files.map(async (file) => {
      const names = await longFunctionsIn(readFileSync(join(folder, file), 'utf8'));
      return names.filter((name) => !EXCEPTIONS.includes(name)).map((name) => `${name} in ${file}`);
    }),
  );
  expect(found.flat()).toEqual([]);
});
