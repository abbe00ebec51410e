// The Node process behind the Python package. It answers one request at a time, until Python closes the pipe.
// Its argument is Python's process id.

import { EdgelError } from '../index.js';
import { limitGarbage } from '../pool/garbage.js';
import { OPERATIONS, release } from './operations.js';
import { greet, receive, send } from './pipe.js';
import { stopWith } from './watchdog.js';

interface Request {
  operation: keyof typeof OPERATIONS;
  arguments: never;
  /** The encoders and recordings that Python has let go of since its last request. */
  released: string[];
}

/** The message that ends a reply. Any other failure is a fault, after which nothing in this process is to be trusted. */
async function answer(request: Request, body: Uint8Array): Promise<object> {
  try {
    for (const id of request.released) release(id);
    return { result: (await OPERATIONS[request.operation](request.arguments, body)) ?? null };
  } catch (error) {
    if (error instanceof EdgelError) return { error: { code: error.code, message: error.message } };
    const { syscall, code } = error as NodeJS.ErrnoException;
    if (syscall) return { error: { errno: code } };
    throw error;
  }
}

async function serve(): Promise<void> {
  greet();
  stopWith(Number(process.argv[2]));
  for (let message = receive<Request>(); message; message = receive<Request>()) {
    send(await answer(message.head, message.body));
    limitGarbage();
    // V8 finishes collections and compilations in tasks, which only run when the event loop turns.
    await new Promise(setImmediate);
  }
  process.exit();
}

void serve();
