// Decoding from Python, beside PIL on a PNG of the same frame. EDGEL_PYTHON names a Python with NumPy and PIL.

import { fileURLToPath } from 'node:url';
import { printTable } from '../papers/support/table.js';
import { figure } from '../support/figures.js';
import { describeSize, sensorFrames } from '../support/inputs.js';
import { pythonWith, runProgram, scratchFile } from '../support/programs.js';
import { median } from '../support/race.js';

const SCRIPT = fileURLToPath(new URL('python.py', import.meta.url));
const ROUNDS = 200;
const FRESH_PROCESSES = 9;

/** Milliseconds. */
interface Race {
  versions: string;
  times: Record<'png' | 'normal' | 'fast', number>;
}

interface Start {
  imported: number;
  called: number;
}

export async function run(quick: boolean): Promise<void> {
  const python = pythonWith('numpy', 'PIL');
  if (!python) return console.log('Left out: this needs a Python with NumPy and PIL, such as one in EDGEL_PYTHON.\n');
  const measure = <T>(...words: (string | number)[]): T =>
    JSON.parse(runProgram(python, [SCRIPT, ...words.map(String)]).stdout);

  let versions = '';
  const rows = sensorFrames(quick).map((map) => {
    const samples = scratchFile('.raw', new Uint8Array(Uint16Array.from(map.data).buffer));
    const stream = scratchFile('.edgl');
    const race = measure<Race>('race', samples, map.width, stream, quick ? 1 : ROUNDS);
    const starts = Array.from({ length: quick ? 1 : FRESH_PROCESSES }, () => measure<Start>('start', stream));
    const { png, normal, fast } = race.times;
    versions = race.versions;
    const first = [median(starts.map(({ imported }) => imported)), median(starts.map(({ called }) => called))];
    return [map.name, describeSize(map), ...[png, normal, normal / png, fast / png, ...first].map(figure)];
  });
  printTable(
    `A lossless frame, from bytes in memory to an array (${versions})`,
    ['Frame', 'Size', 'PIL, ms', 'edgel, ms', 'edgel / PIL', 'At fast effort', 'Import, ms', 'First call, ms'],
    rows,
  );
}
