// Runs the built command in a folder of each test's own. Fixtures are written and read with fast-png directly.

import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { decode, encode } from 'fast-png';
import { onTestFinished } from 'vitest';

export const CLI = fileURLToPath(new URL('../../build/cli.js', import.meta.url));

/** Nothing else of the caller's, so that its settings for Node change no result. */
const env = { PATH: process.env.PATH, NODE: process.execPath, CLI };

export const [WIDTH, HEIGHT] = [48, 32];
export const RAW = `${WIDTH}x${HEIGHT}:u16`;
export const FRAME_BYTES = 2 * WIDTH * HEIGHT;

/** A box that moves in front of a noisy slanted wall, with a few holes. Each number gives another map. */
export function frame(number = 0, width = WIDTH, height = HEIGHT) {
  const data = Uint16Array.from({ length: width * height }, (_, i) => {
    const [x, y] = [i % width, Math.floor(i / width)];
    if (i % 97 === 0) return 0;
    const inBox = y > height / 4 && y < height / 2 && (x + width - (number % width)) % width < width / 3;
    return (inBox ? 3000 : 12000 + 40 * x) + number + (Math.imul(i + number, 2654435761) >>> 26);
  });
  return { width, height, data };
}

export const frames = (count) => Array.from({ length: count }, (_, number) => frame(number));

export const rawOf = (maps) => Buffer.concat(maps.map(({ data }) => Buffer.from(data.buffer)));

export const pngOf = ({ width, height, data }) =>
  encode({ width, height, data, depth: 8 * data.BYTES_PER_ELEMENT, channels: data.length / (width * height) });

export const largestError = (a, b) => a.reduce((most, sample, i) => Math.max(most, Math.abs(sample - b[i])), 0);

export async function until(holds) {
  while (!holds()) await new Promise((resolve) => setTimeout(resolve, 5));
}

const argumentsOf = (line) => (Array.isArray(line) ? line : line.split(' '));

function outcome({ status, stdout, stderr }) {
  const text = stdout.toString();
  const json = () =>
    text
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
  return { status, bytes: stdout, stdout: text, stderr: stderr.toString(), json };
}

export function workspace() {
  const cwd = mkdtempSync(join(tmpdir(), 'edgel-'));
  onTestFinished(() => rmSync(cwd, { recursive: true, force: true }));
  const path = (name) => join(cwd, name);
  const read = (name) => readFileSync(path(name));
  function write(name, bytes) {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), bytes);
  }
  const run = (line, input?) => outcome(spawnSync(process.execPath, [CLI, ...argumentsOf(line)], { cwd, env, input }));
  return {
    path,
    read,
    write,
    run,
    writePng: (name, map) => write(name, pngOf(map)),
    readPng: (name) => decode(read(name)),
    /** Every file below a folder, hidden ones too. */
    list: (folder = '.') =>
      readdirSync(path(folder), { recursive: true, withFileTypes: true })
        .filter((entry) => entry.isFile())
        .map((entry) => relative(path(folder), join(entry.parentPath, entry.name)))
        .sort(),
    /** As `run`, for a command that must succeed. */
    ok(line, input?) {
      const result = run(line, input);
      if (result.status !== 0) throw new Error(`edgel ${line} ended with ${result.status}: ${result.stderr}`);
      return result;
    },
    /** A shell script in which `edgel` is the command. */
    shell(script) {
      const prelude = 'set -o pipefail; edgel() { "$NODE" "$CLI" "$@"; }\n';
      return outcome(spawnSync('bash', ['--norc', '-c', prelude + script], { cwd, env }));
    },
    start(line, nodeFlags = []) {
      const child = spawn(process.execPath, [...nodeFlags, CLI, ...argumentsOf(line)], { cwd, env });
      onTestFinished(() => void child.kill('SIGKILL'));
      child.stdin.on('error', () => {});
      const ended = new Promise((resolve) => child.on('exit', (status, signal) => resolve(signal ?? status)));
      return { child, ended };
    },
  };
}
