// The `edgel/pool` entry: coding on worker threads, for Node servers.

import { checkFields, checkOptionalNumber } from '../checks.js';
import { EdgelError, invalidArgument } from '../errors.js';
import { Budget } from './budget.js';
import { checkItems, checkLimits, decoding, encoding, type Terms, termsOf } from './calls.js';
import { inOrder, type Schedule, type Step } from './order.js';
import { decodeSequence, encodeSequence } from './sequences.js';
import { Threads } from './threads.js';
import type { Items, Pool, PoolOptions } from './types.js';

export { EdgelError, type ErrorCode } from '../errors.js';
export type { Abortable, Pool, PoolOptions } from './types.js';

type Coding<Item, Options, Result> = (item: Item, terms: Terms<Options>) => Step<Result>;

const each =
  <Item, Options, Result>(name: string, coding: Coding<Item, Options, Result>) =>
  (items: Items<Item>, terms: Terms<Options>, schedule: Schedule): AsyncIterable<Result> => {
    checkItems(items, name);
    async function* steps(): AsyncGenerator<Step<Result>> {
      for await (const item of items) yield coding(item, terms);
    }
    return inOrder(steps(), schedule);
  };

/** Starts a pool. Its calls give the same bytes, samples and errors as the main entry's functions. */
export function createPool(options: PoolOptions = {}): Pool {
  checkFields(options, 'options', ['threads', 'maxPendingBytes', 'maxPixels', 'timeout']);
  checkOptionalNumber(options.threads, 'options.threads', 'a positive integer');
  checkOptionalNumber(options.maxPendingBytes, 'options.maxPendingBytes', 'a positive integer');
  checkLimits(options);
  const { threads: count, maxPendingBytes = 2 ** 28, ...limits } = options;
  const threads = new Threads(new URL('./pool-worker.js', import.meta.url), count);
  const budget = new Budget(maxPendingBytes);
  let closing: Promise<void> | undefined;

  function checkOpen(): void {
    if (closing) throw invalidArgument('The pool is closed');
  }

  const one =
    <Item, Options extends object, Result>(coding: Coding<Item, Options, Result>) =>
    async (item: Item, given?: Options): Promise<Result> => {
      const terms = termsOf(limits, given);
      const { bytes, start } = coding(item, terms);
      terms.signal?.throwIfAborted();
      checkOpen();
      if (!budget.admits(bytes)) {
        const message = `The pool is full: it holds ${budget.heldBytes} of ${maxPendingBytes} bytes`;
        throw new EdgelError('too-large', `${message}, and this call needs ${bytes}`);
      }
      const { result, release } = budget.count(bytes, start(threads, terms.signal));
      return result.finally(release);
    };

  /** Gives a function that yields many results its checked options, and the threads. */
  const many = <Input, Options extends object, Result>(
    run: (input: Input, terms: Terms<Options>, schedule: Schedule) => AsyncIterable<Result>,
  ) =>
    async function* (input: Input, given?: Options): AsyncGenerator<Result, void> {
      const terms = termsOf(limits, given);
      yield* run(input, terms, { workers: threads, budget, signal: terms.signal, beforeCall: checkOpen });
    };

  async function finish(): Promise<void> {
    while (budget.runningCalls > 0) await budget.changed();
    await threads.close();
  }

  return {
    threads: threads.count,
    get pendingBytes() {
      return budget.heldBytes;
    },
    encode: one(encoding),
    decode: one(decoding),
    encodeAll: many(each('maps', encoding)),
    decodeAll: many(each('streams', decoding)),
    encodeSequence: many(encodeSequence),
    decodeSequence: many(decodeSequence),
    close: () => (closing ??= finish()),
  };
}
