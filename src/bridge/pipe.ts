// The messages on the pipes to and from Python. Each is the lengths of a head and of a body, as little-endian u32,
// then the head as JSON, then the body. The other end is python/src/edgel/_node.py.
//
// The process has nothing else to do, so it blocks on the descriptors: streams would cut a frame into 64 KiB copies.

import { readSync, writeSync, writevSync } from 'node:fs';

const INPUT = 0;
const OUTPUT = 1;
const PREFIX_BYTES = 8;
/** Bodies up to this size share one buffer, whose pages are then already mapped. */
const SHARED_BYTES = 1 << 24;

const shared = new Uint8Array(SHARED_BYTES);

/** JSON has no bigints, NaN, infinities or -0, so they travel as text under a tag. */
function tag(_: string, value: unknown): unknown {
  if (typeof value === 'bigint') return { $integer: `${value}` };
  if (Object.is(value, -0)) return { $float: '-0' };
  return typeof value === 'number' && !Number.isFinite(value) ? { $float: `${value}` } : value;
}

function untag(_: string, value: { $integer?: string; $float?: string } | null): unknown {
  if (value?.$integer !== undefined) return BigInt(value.$integer);
  return value?.$float === undefined ? value : Number(value.$float);
}

/** False if Python has closed the pipe. */
function fill(bytes: Uint8Array): boolean {
  for (let at = 0; at < bytes.length; ) {
    const count = readSync(INPUT, bytes, at, bytes.length - at, null);
    if (count === 0) return false;
    at += count;
  }
  return true;
}

/** The next message, or undefined at the end. Its body is aligned for any samples, and valid until the next call. */
export function receive<Head>(): { head: Head; body: Uint8Array } | undefined {
  const prefix = Buffer.allocUnsafe(PREFIX_BYTES);
  if (!fill(prefix)) return undefined;
  const head = Buffer.allocUnsafe(prefix.readUInt32LE(0));
  const length = prefix.readUInt32LE(4);
  const body = length > SHARED_BYTES ? new Uint8Array(length) : shared.subarray(0, length);
  return fill(head) && fill(body) ? { head: JSON.parse(head.toString(), untag), body } : undefined;
}

export function send(head: object, data: ArrayBufferView = new Uint8Array(0)): void {
  const text = JSON.stringify(head, tag);
  const start = Buffer.allocUnsafe(PREFIX_BYTES + Buffer.byteLength(text));
  start.writeUInt32LE(start.write(text, PREFIX_BYTES), 0);
  start.writeUInt32LE(data.byteLength, 4);
  const pieces = [start, new Uint8Array(data.buffer, data.byteOffset, data.byteLength)];
  let written = writevSync(OUTPUT, pieces);
  // A signal can cut a write short.
  for (const piece of pieces) {
    while (written < piece.length) written += writeSync(OUTPUT, piece, written);
    written -= piece.length;
  }
}

/** The line before the first message, by which Python knows that it has started Node, and which release. */
export function greet(): void {
  writeSync(OUTPUT, `edgel on Node ${process.versions.node}\n`);
}
