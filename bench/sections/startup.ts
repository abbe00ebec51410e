// From import to the first decoded frame, in a fresh process each time.

import { createHash } from 'node:crypto';
import type { DepthMap, EncodeOptions } from '../../src/types.js';
import { printTable } from '../papers/support/table.js';
import { verify } from '../support/contender.js';
import { builtUrl, edgel, TIMED_STEP } from '../support/edgel.js';
import { figure } from '../support/figures.js';
import { describeSize, renderedSensorFrame, renderedStill, sizeOf } from '../support/inputs.js';
import { runProgram, scratchFile } from '../support/programs.js';
import { median } from '../support/race.js';

const ENTRIES = { 'edgel/decode': 'decode.js', edgel: 'index.js' };
const ROUNDS = 7;

const PROGRAM = `
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
const stream = readFileSync(process.argv[2]);
const start = performance.now();
const { decode } = await import(process.argv[1]);
const imported = performance.now() - start;
const { data } = decode(stream);
const decoded = performance.now() - start;
console.log(JSON.stringify({ imported, decoded, hash: createHash('sha256').update(data).digest('hex') }));
`;

interface Report {
  imported: number;
  decoded: number;
  hash: string;
}

export async function run(quick: boolean): Promise<void> {
  const size = sizeOf(640, 480, quick);
  const sensor = renderedSensorFrame(size);
  const streams: [DepthMap, EncodeOptions][] = [
    [sensor, {}],
    [sensor, { effort: 'fast' }],
    [renderedStill(size), { step: TIMED_STEP }],
  ];
  const cases = streams.flatMap(([map, options]) => {
    const stream = edgel.encode(map, options);
    const hash = createHash('sha256').update(edgel.decode(stream).data).digest('hex');
    const shared = { method: edgel.inspect(stream).method, path: scratchFile('.edgl', stream), hash };
    return Object.entries(ENTRIES).map(([entry, file]) => ({ ...shared, entry, file, reports: [] as Report[] }));
  });
  for (let round = 0; round < (quick ? 1 : ROUNDS); round++) {
    for (const { method, path, hash, entry, file, reports } of cases) {
      const { stdout } = runProgram(process.execPath, [
        '--input-type=module',
        '-e',
        PROGRAM,
        builtUrl(file).href,
        path,
      ]);
      const report: Report = JSON.parse(stdout);
      verify(report.hash === hash, `${entry} decoded ${method} differently in a fresh process`);
      reports.push(report);
    }
  }
  const rows = Object.keys(ENTRIES).map((name) => {
    const own = cases.filter(({ entry }) => entry === name).map(({ reports }) => reports);
    const imports = own.flat().map(({ imported }) => imported);
    const firstFrames = own.map((reports) => reports.map(({ decoded }) => decoded));
    return [`\`${name}\``, ...[imports, ...firstFrames].map(median).map(figure)];
  });
  printTable(
    `Milliseconds from \`import\` to the first decoded frame, a rendered one of ${describeSize(size)}`,
    ['Entry', 'Import alone', 'Lossless', 'Lossless, fast', 'Lossy'],
    rows,
  );
}
