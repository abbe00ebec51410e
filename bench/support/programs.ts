// Runs other programs, with their files in a folder that is removed at the end.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { lazy } from '../../src/runtime/library.js';

const scratch = lazy(() => {
  const folder = mkdtempSync(join(tmpdir(), 'edgel-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true }));
  return folder;
});

let files = 0;

/** A fresh path, which holds `contents` if they are given. */
export function scratchFile(extension: string, contents?: Uint8Array): string {
  const path = join(scratch(), `${files++}${extension}`);
  if (contents) writeFileSync(path, contents);
  return path;
}

export const isInstalled = (program: string): boolean => !spawnSync(program, ['--help']).error;

/** EDGEL_PYTHON, or else the system's Python, if it has these modules. */
export function pythonWith(...modules: string[]): string | undefined {
  const candidates = process.env.EDGEL_PYTHON ? [process.env.EDGEL_PYTHON] : ['python3', '/usr/bin/python3'];
  return candidates.find((name) => spawnSync(name, ['-c', `import ${modules.join(', ')}`]).status === 0);
}

/** Runs it in the scratch folder. */
export function runProgram(program: string, args: readonly string[]): { stdout: string; stderr: string } {
  const { error, status, stdout, stderr } = spawnSync(program, args, {
    cwd: scratch(),
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed: ${stderr}`, { cause: error });
  return { stdout, stderr };
}
