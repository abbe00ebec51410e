// Process 1 of a container is spared every signal that it does not handle, and a handler cannot interrupt a kernel.
// So there the command runs as a child, to which the signals are passed on.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { descriptorOf, statOf } from './paths.js';
import { SIGNALS, statusAfter } from './signals.js';

/** The standard three, and any that an argument names, as a shell's `<(…)` does. */
async function sharedDescriptors(args: string[]): Promise<(number | 'ignore')[]> {
  const shared = [0, 1, 2];
  for (const path of args.map((text) => text.replace(/^--[\w-]+=/, ''))) {
    const descriptor = descriptorOf(path);
    if (descriptor !== undefined && (await statOf(path))) shared.push(descriptor);
  }
  return Array.from({ length: Math.max(...shared) + 1 }, (_, number) => (shared.includes(number) ? number : 'ignore'));
}

export async function runAsChild(): Promise<void> {
  const args = process.argv.slice(1);
  const stdio = await sharedDescriptors(args);
  // In a group of its own, or a terminal's Ctrl-C would reach it twice, and the second ends it before it has tidied.
  const child = spawn(process.execPath, [...process.execArgv, ...args], { stdio, detached: true });
  for (const signal of SIGNALS) process.on(signal, () => child.kill(signal));
  const [status, signal] = await once(child, 'exit');
  process.exitCode = status ?? statusAfter(signal);
}
