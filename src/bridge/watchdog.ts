// Ends this process when Python has been killed. An idle process sees its pipe close, but one that is in the middle
// of a long encode would not, so a thread keeps watch.

import { Worker } from 'node:worker_threads';

const INTERVAL_MS = 200;

/** An orphan gets a new parent, except on Windows or under a version manager's launcher: so it also asks for Python. */
const WATCH = `
const { parent, python } = require('node:worker_threads').workerData;
const stop = () => process.kill(process.pid, 'SIGKILL');
setInterval(() => {
  if (process.ppid !== parent) stop();
  try {
    process.kill(python, 0);
  } catch (error) {
    if (error.code === 'ESRCH') stop();
  }
}, ${INTERVAL_MS});`;

export function stopWith(python: number): void {
  // With streams of its own, the thread does not open the process's, which would make the pipes non-blocking.
  const streams = { stdout: true, stderr: true };
  new Worker(WATCH, { eval: true, workerData: { parent: process.ppid, python }, ...streams }).unref();
}
