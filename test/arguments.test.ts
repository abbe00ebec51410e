import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'acorn';
import { full } from 'acorn-walk';
import { transformSync } from 'esbuild';
import { expect, test } from 'vitest';

/** Those that still wait for a record. */
const EXCEPTIONS = [];

function longFunctionsIn(source) {
  const names = [];
  const { code } = transformSync(source, { loader: 'ts' });
  full(parse(code, { ecmaVersion: 'latest', sourceType: 'module' }), (node) => {
    if (node.params?.length >= 7) names.push(node.id?.name ?? 'a function');
  });
  return names;
}

test('declarations, methods and arrows are all counted', () => {
  const six = 'a: i32, b, c, d, e, f';
  const source = `function few(${six}) {} function many(${six}, g) {} class C { m(${six}, g) {} } const h = (${six}, g) => 0;`;
  expect(longFunctionsIn(source)).toEqual(['many', 'a function', 'a function']);
});

test.each(['src', 'assembly'])('no function in %s/ takes seven arguments', (folder) => {
  const found = readdirSync(folder, { recursive: true })
    .filter((name) => /(?<!\.d)\.ts$/.test(name))
    .flatMap((name) => longFunctionsIn(readFileSync(join(folder, name), 'utf8')).map((each) => `${each} in ${name}`));
  expect(found.filter((each) => !EXCEPTIONS.includes(each.split(' ')[0]))).toEqual([]);
});
