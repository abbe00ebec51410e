// The worker's side of `Threads`.

import { type MessagePort, parentPort } from 'node:worker_threads';
import { EdgelError } from '../errors.js';
import { type Answer, buffersOf, type Functions, READY, type Request } from './messages.js';

/** Answers calls one after another. A function gives up the typed arrays that it returns. */
export function serve(functions: Functions, afterEach?: () => void): void {
  const port = parentPort as MessagePort;
  const states = new Map<number, object>();

  async function answer(request: Request): Promise<void> {
    if ('forget' in request) return void states.delete(request.forget);
    const { name, task, session } = request;
    const state = (session !== undefined && states.get(session)) || {};
    if (session !== undefined) states.set(session, state);
    try {
      const result = await functions[name](task as never, state as never);
      port.postMessage({ result } satisfies Answer, buffersOf(result));
    } catch (error) {
      const refusal = error instanceof EdgelError && { code: error.code, message: error.message };
      port.postMessage((refusal ? { refusal } : { error }) satisfies Answer);
    }
  }

  let previous = Promise.resolve();
  port.on('message', (request: Request) => {
    previous = previous.then(() => answer(request)).then(afterEach);
  });
  port.postMessage(READY);
}
