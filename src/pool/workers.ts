// What runs calls: worker threads, or the calling thread itself.

import type { Functions } from './messages.js';

/** Calls that run on one thread, in order, and share a state there: the frames of a group. */
export interface Session {
  run<Result>(name: string, task: unknown, options?: CallOptions): Promise<Result>;
  /** No more calls will come. The state is dropped after the last one. */
  end(): void;
}

export interface CallOptions {
  /** Buffers of the task that move to the thread. */
  transfer?: ArrayBuffer[];
  signal?: AbortSignal;
  /** The milliseconds that the call may run for, once a thread has begun it. */
  timeout?: number;
}

export interface Workers extends Pick<Session, 'run'> {
  readonly count: number;
  /** How many calls it takes to keep them all busy. */
  readonly callsAhead: number;
  session(): Session;
}

/** Runs the functions on this thread, where nothing can interrupt them. */
export function inPlace(functions: Functions): Workers {
  function session(): Session {
    const state = {};
    let previous: Promise<unknown> = Promise.resolve();
    return {
      run<Result>(name: string, task: unknown, { signal }: CallOptions = {}) {
        const result = previous.then(() => {
          signal?.throwIfAborted();
          return functions[name](task as never, state as never) as Result;
        });
        previous = result.catch(() => {});
        return result;
      },
      end() {},
    };
  }
  return { count: 1, callsAhead: 1, session, run: (name, task, options) => session().run(name, task, options) };
}
