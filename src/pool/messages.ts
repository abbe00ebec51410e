// What passes between `Threads` and the module that its threads run.

import type { ErrorCode } from '../errors.js';

/** A module's functions, by name. The calls of one session get the same `state`, which starts empty. */
export type Functions = Record<string, (task: never, state: never) => unknown>;

/** A thread answers its calls in order, and says nothing to `forget`. */
export type Request = { name: string; task: unknown; session?: number } | { forget: number };

/** An error loses its class and its code between threads, so an EdgelError travels as data. */
export type Answer = { result: unknown } | { refusal: { code: ErrorCode; message: string } } | { error: unknown };

/** A thread's first message, once its module has loaded. */
export const READY = 'ready';

/** The buffers that typed arrays in `value` have to themselves, which can move between threads without a copy. */
export function buffersOf(value: unknown): ArrayBuffer[] {
  if (typeof value !== 'object' || value === null) return [];
  if (!ArrayBuffer.isView(value)) return [...new Set(Object.values(value).flatMap(buffersOf))];
  const { buffer, byteLength } = value;
  return buffer instanceof ArrayBuffer && byteLength > 0 && byteLength === buffer.byteLength ? [buffer] : [];
}
