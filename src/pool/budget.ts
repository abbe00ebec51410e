// The bytes that calls hold, from when they are made until their results are taken.

import { buffersOf } from './messages.js';

/** A call that a budget counts. */
export interface Counted<Result> {
  result: Promise<Result>;
  /** Its result has been taken, or is no longer wanted. */
  release(): void;
}

export class Budget {
  heldBytes = 0;
  runningCalls = 0;
  #waiters: (() => void)[] = [];

  constructor(readonly maxBytes: number) {}

  /**
   * What is too large even alone is let in once nothing runs, unless its caller has results to take. Other callers'
   * results do not keep it out, since they may be waiting for this one.
   */
  admits(bytes: number, holdsResults = false): boolean {
    return this.heldBytes + bytes <= this.maxBytes || (this.runningCalls === 0 && !holdsResults);
  }

  /** Counts `bytes` while the call runs, and then the size of its result. */
  count<Result>(bytes: number, call: Promise<Result>): Counted<Result> {
    let held = 0;
    let isReleased = false;
    const hold = (now: number) => {
      this.heldBytes += now - held;
      held = now;
      this.notify();
    };
    const finish = (result?: Result) => {
      this.runningCalls--;
      hold(isReleased ? 0 : buffersOf(result).reduce((sum, { byteLength }) => sum + byteLength, 0));
    };
    this.runningCalls++;
    hold(bytes);
    call.then(finish, () => finish());
    return {
      result: call,
      release() {
        isReleased = true;
        hold(0);
      },
    };
  }

  /** Resolves at the next `notify`, which every change of the counts makes. */
  changed(): Promise<void> {
    return new Promise((resolve) => this.#waiters.push(resolve));
  }

  notify(): void {
    for (const wake of this.#waiters.splice(0)) wake();
  }
}
