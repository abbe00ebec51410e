// The `edgel/pool` entry: coding on worker threads, for Node servers.

import { checkFields, checkOptionalNumber, mustBe } from '../checks.js';
import { EdgelError, invalidArgument } from '../errors.js';
import { Budget } from './budget.js';
import { checkLimits, decoding, encoding, type Terms, termsOf } from './calls.js';
import { inOrder, type Step } from './order.js';
import { Threads } from './threads.js';
import type { Pool, PoolOptions } from './types.js';

export { EdgelError, type ErrorCode } from '../errors.js';
export type { Abortable, Pool, PoolOptions } from './types.js';

type Coding<Item, Options, Result> = (item: Item, terms: Terms<Options>) => Step<Result>;

function checkItems(items: unknown, name: string): void {
  const isIterable = [Symbol.iterator, Symbol.asyncIterator].some((key) => key in Object(items));
  mustBe(isIterable, name, 'an iterable, or an async one', items);
}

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

  const all = <Item, Options extends object, Result>(name: string, coding: Coding<Item, Options, Result>) =>
    async function* (items: Iterable<Item> | AsyncIterable<Item>, given?: Options): AsyncGenerator<Result, void> {
      checkItems(items, name);
      const terms = termsOf(limits, given);
      async function* steps(): AsyncGenerator<Step<Result>> {
        for await (const item of items) {
          checkOpen();
          yield coding(item, terms);
        }
      }
      yield* inOrder(steps(), { workers: threads, budget, signal: terms.signal });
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
    encodeAll: all('maps', encoding),
    decodeAll: all('streams', decoding),
    close: () => (closing ??= finish()),
  };
}
