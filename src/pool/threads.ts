// Worker threads that run the functions of one module. The library's pool and the command are built on it.
// Every call settles, whatever becomes of its thread, and the loss of a thread fails only the calls that it held.

import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { EdgelError, invalidArgument } from '../errors.js';
import { onAbort } from './abort.js';
import { type Answer, READY, type Request } from './messages.js';
import type { CallOptions, Session, Workers } from './workers.js';

/** An idle thread holds tens of megabytes, and takes tens of milliseconds to start again. */
const IDLE_MILLISECONDS = 10_000;
/** A dropped call gets about as long to finish as it would take to replace its thread. */
const GRACE_MILLISECONDS = 50;
/** A session's calls are sent this far ahead, so that its thread does not wait while the calling one is busy. */
const CALLS_IN_HAND = 4;
/** Node fires a longer timer at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

interface Thread {
  worker: Worker;
  isReady: boolean;
  /** Sent and not yet answered. The first is running. */
  calls: Call[];
  sessions: Set<SessionRecord>;
  /** Ends what the thread is doing now: idling, or running a call. */
  timer?: NodeJS.Timeout;
}

interface SessionRecord {
  id: number;
  /** From its first call on. */
  thread?: Thread;
  /** Why its thread is gone. */
  loss?: unknown;
  unsettledCalls: number;
  hasEnded: boolean;
}

interface Call extends CallOptions {
  name: string;
  task: unknown;
  session?: SessionRecord;
  thread?: Thread;
  /** Undefined once it has been called. A dropped call may still be running then. */
  settle?(answer: Answer): void;
}

const couldNotStart = (cause: unknown): EdgelError =>
  new EdgelError('unsupported', `A worker thread could not start: ${Object(cause).message}`, { cause });

export class Threads implements Workers {
  readonly #module: URL;
  readonly #threads = new Set<Thread>();
  /** Oldest first. */
  readonly #queue = new Set<Call>();
  readonly #stopping = new Set<Promise<unknown>>();
  #sessions = 0;
  #isClosed = false;

  /** The module calls `serve`. Threads start when there is work, and an idle one does not keep the process alive. */
  constructor(
    module: URL,
    readonly count = availableParallelism(),
  ) {
    this.#module = module;
  }

  /** For each thread, one call to run and one that is ready for it. */
  get callsAhead(): number {
    return 2 * this.count;
  }

  run<Result>(name: string, task: unknown, options?: CallOptions): Promise<Result> {
    return this.#enqueue({ ...options, name, task });
  }

  session(): Session {
    const session: SessionRecord = { id: this.#sessions++, unsettledCalls: 0, hasEnded: false };
    return {
      run: (name, task, options) => this.#enqueue({ ...options, name, task, session }),
      end: () => {
        session.hasEnded = true;
        this.#forgetIfDone(session);
      },
    };
  }

  /** Stops the threads at once, and fails the calls that are left. */
  async close(): Promise<void> {
    this.#isClosed = true;
    const error = invalidArgument('The pool is closed');
    for (const call of this.#queue) call.settle?.({ error });
    for (const thread of this.#threads) this.#stop(thread, error);
    await Promise.all(this.#stopping);
  }

  #enqueue<Result>(call: Call): Promise<Result> {
    const { signal, session } = call;
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      if (this.#isClosed) throw invalidArgument('The pool is closed');
      const unwatch = onAbort(signal, () => this.#drop(call, signal?.reason));
      call.settle = (answer) => {
        call.settle = undefined;
        unwatch();
        this.#queue.delete(call);
        if (session) session.unsettledCalls--;
        if (session) this.#forgetIfDone(session);
        if ('result' in answer) resolve(answer.result as Result);
        else reject('error' in answer ? answer.error : new EdgelError(answer.refusal.code, answer.refusal.message));
      };
      if (session) session.unsettledCalls++;
      this.#queue.add(call);
      this.#dispatch();
    });
  }

  /** A call of a session goes to that session's thread. Any other waits for an idle one, and nothing overtakes it. */
  #dispatch(): void {
    for (const call of this.#queue) {
      const { thread: home, loss } = call.session ?? {};
      try {
        call.signal?.throwIfAborted();
        if (loss) throw loss;
        const thread = home ?? this.#idleThread();
        if (!thread) return;
        if (thread.calls.length < CALLS_IN_HAND) this.#send(call, thread);
      } catch (error) {
        call.settle?.({ error });
      }
    }
  }

  /** One without sessions is the first choice, since it can be stopped for a dropped call. */
  #idleThread(): Thread | undefined {
    const idle = [...this.#threads].filter(({ calls }) => calls.length === 0);
    const thread = idle.find(({ sessions }) => sessions.size === 0) ?? idle[0];
    return thread ?? (this.#threads.size < this.count ? this.#start() : undefined);
  }

  #start(): Thread {
    let worker: Worker;
    try {
      // A thread inherits Node's flags, and with this one it would refuse to load a file.
      const execArgv = process.execArgv.some((flag) => flag.startsWith('--input-type')) ? [] : undefined;
      worker = new Worker(this.#module, { execArgv });
    } catch (error) {
      throw couldNotStart(error);
    }
    const thread: Thread = { worker, isReady: false, calls: [], sessions: new Set() };
    const lose = (error: unknown) => this.#stop(thread, thread.isReady ? error : couldNotStart(error));
    worker.on('error', lose).on('messageerror', lose);
    worker.on('exit', (status) => lose(new Error(`A worker thread ended with status ${status}`)));
    worker.on('message', (message: Answer | typeof READY) => {
      if (message === READY) thread.isReady = true;
      else thread.calls.shift()?.settle?.(message);
      this.#watch(thread);
      this.#dispatch();
    });
    this.#threads.add(thread);
    return thread;
  }

  #send(call: Call, thread: Thread): void {
    const { name, task, session, transfer } = call;
    try {
      thread.worker.postMessage({ name, task, session: session?.id } satisfies Request, transfer);
    } catch (error) {
      throw invalidArgument(`An argument cannot be sent to a thread: ${Object(error).message}`);
    }
    this.#queue.delete(call);
    call.thread = thread;
    if (session) session.thread = thread;
    if (session) thread.sessions.add(session);
    if (thread.calls.push(call) === 1) this.#watch(thread);
  }

  /** Sets the timer for what a thread has just begun. */
  #watch(thread: Thread): void {
    if (!this.#threads.has(thread)) return;
    const [running] = thread.calls;
    const after = (milliseconds: number, act: () => void) => {
      thread.timer = setTimeout(act, Math.min(milliseconds, LONGEST_TIMER)).unref();
    };
    const stopIfUnused = () => thread.sessions.size === 0 && this.#stop(thread);
    clearTimeout(thread.timer);
    thread.worker[running ? 'ref' : 'unref']();
    if (!running) after(IDLE_MILLISECONDS, stopIfUnused);
    else if (!running.settle) after(GRACE_MILLISECONDS, stopIfUnused);
    else if (running.timeout !== undefined && thread.isReady) {
      const message = `The call ran for longer than its timeout of ${running.timeout} ms`;
      after(running.timeout, () => this.#drop(running, new EdgelError('too-large', message)));
    }
  }

  /** Fails a call at once. Its thread is then replaced, unless the frames of a sequence need what that holds. */
  #drop(call: Call, error: unknown): void {
    call.settle?.({ error });
    if (call.thread?.calls[0] === call) this.#watch(call.thread);
    this.#dispatch();
  }

  #forgetIfDone(session: SessionRecord): void {
    const { thread, id, hasEnded, unsettledCalls } = session;
    if (!hasEnded || unsettledCalls > 0 || !thread?.sessions.delete(session)) return;
    thread.worker.postMessage({ forget: id } satisfies Request);
    if (!thread.calls[0]?.settle) this.#watch(thread);
  }

  #stop(thread: Thread, error?: unknown): void {
    if (!this.#threads.delete(thread)) return;
    clearTimeout(thread.timer);
    for (const session of thread.sessions) session.loss = error;
    for (const call of thread.calls.splice(0)) call.settle?.({ error });
    const stopped = thread.worker.terminate().finally(() => this.#stopping.delete(stopped));
    this.#stopping.add(stopped);
    this.#dispatch();
  }
}
