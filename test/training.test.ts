import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { corpusReads } from '../scripts/corpus.js';
import { RELEASED_TABLES } from '../scripts/released.js';
import { tableWriter } from '../scripts/train/table.js';

function newPath() {
  const folder = mkdtempSync(join(tmpdir(), 'edgel-table-'));
  onTestFinished(() => {
    rmSync(folder, { recursive: true });
    corpusReads.clear();
  });
  return join(folder, 'new.generated.ts');
}

test.each(RELEASED_TABLES)('a trainer refuses to replace %s, however the path is written', (path) => {
  expect(existsSync(path)).toBe(true);
  for (const spelling of [path, `./src/../${path}`, join(process.cwd(), path)]) {
    expect(() => tableWriter(spelling)).toThrow(/Released streams depend on/);
  }
});

test('a new table lists the data that it came from', () => {
  const path = newPath();
  const write = tableWriter(path, 'two rendered rooms');
  corpusReads.add('training/a.png');
  write('export const TABLE = 1;\n');
  expect(readFileSync(path, 'utf8')).toMatch(
    /from:\n\/\/ - training\/a.png\n\/\/ - two rendered rooms\n\nexport const TABLE/,
  );
});

test('data that is held out for measuring makes no table', () => {
  const path = newPath();
  corpusReads.add('sensor/a.png');
  expect(() => tableWriter(path)('')).toThrow(/sensor\/a.png is for measuring/);
  expect(existsSync(path)).toBe(false);
});
