// Carries a function's warnings and its failure between threads, so that they are told in the order of the frames.

import { type FailureData, failureData, failureFrom } from '../failure.js';
import type { Listener } from '../frames/types.js';

type Note = [kind: keyof Listener, message: string, file?: string];

export type Relayed<Result> = { notes: Note[] } & ({ result: Result } | { failure: FailureData });

export const relayed =
  <Task, State, Result>(work: (task: Task, listener: Listener, state: State) => Result | Promise<Result>) =>
  async (task: Task, state: State): Promise<Relayed<Result>> => {
    const notes: Note[] = [];
    const listener: Listener = {
      warn: (message, file) => void notes.push(['warn', message, file]),
      damaged: (message, file) => void notes.push(['damaged', message, file]),
    };
    try {
      return { notes, result: await work(task, listener, state) };
    } catch (error) {
      return { notes, failure: failureData(error) };
    }
  };

/** Tells the listener what the function told its own, and returns or throws as that did. */
export function replay<Result>(outcome: Relayed<Result>, listener: Listener): Result {
  for (const [kind, message, file] of outcome.notes) listener[kind](message, file);
  if ('failure' in outcome) throw failureFrom(outcome.failure);
  return outcome.result;
}
