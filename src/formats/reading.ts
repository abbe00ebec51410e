// The state of reading one file: what the caller has chosen in it, and the account of what is left out.

import { invalidArgument } from '../errors.js';
import { quote, quoteAll } from './errors.js';
import type { ReadOptions } from './options.js';

/** A file whose every frame has something new to leave out would otherwise be warned of without end. */
const MAX_LEFT_OUT = 32;

/** A name, in any letter case if that is not ambiguous, or a position from 0. It is -1 if there is none such. */
export function indexOfName(names: readonly string[], wanted: string): number {
  if (names.includes(wanted)) return names.indexOf(wanted);
  if (/^\d+$/.test(wanted)) return Number(wanted) < names.length ? Number(wanted) : -1;
  const alike = names.filter((name) => name.toLowerCase() === wanted.toLowerCase());
  return alike.length === 1 ? names.indexOf(alike[0]) : -1;
}

export function mustChoose(what: string, names: readonly string[], wanted?: string): never {
  throw invalidArgument(
    wanted === undefined
      ? `The file holds several ${what}s: ${quoteAll(names)}. Choose one with the channel option`
      : `The file has no ${what} ${quote(wanted)}; the choices are ${quoteAll(names)}`,
  );
}

export class Reading {
  /** What is left of the `channel` option. It is a path: an array, then a frame, then a channel. */
  wanted?: string;
  private readonly warnings = new Set<string>();
  private readonly leftOut = new Set<string>();
  private untold: string[] = [];

  constructor(readonly options: ReadOptions) {
    this.wanted = options.channel;
  }

  /** Takes the longest start of the wanted path that `find` knows, which it shows by an index from 0 up. */
  take(find: (name: string) => number): number | undefined {
    const steps = this.wanted?.split('/') ?? [];
    for (let length = steps.length; length > 0; length--) {
      const index = find(steps.slice(0, length).join('/'));
      if (index < 0) continue;
      this.wanted = steps.slice(length).join('/') || undefined;
      return index;
    }
    return undefined;
  }

  /** Tells of a guess, once. */
  warn(message: string): void {
    if (!this.warnings.has(message)) this.options.onWarning?.(message);
    this.warnings.add(message);
  }

  /**
   * Enters something that the file holds and the maps do not, such as "its georeferencing". A reader enters all that it
   * does not know to be of no consequence.
   */
  leaveOut(what: string): void {
    const entry = this.leftOut.size < MAX_LEFT_OUT ? what : 'more of the kind';
    if (!this.leftOut.has(entry)) this.untold.push(entry);
    this.leftOut.add(entry);
  }

  /** Enters things of one kind by their names. */
  leaveOutNamed(kind: string, names: readonly string[]): void {
    if (names.length > 0) this.leaveOut(`the ${kind}${names.length > 1 ? 's' : ''} ${quoteAll(names)}`);
  }

  /** Names in one warning all that has been entered since the last. */
  settle(): void {
    if (this.untold.length > 0) this.warn(`The file holds more than is kept. Left out: ${this.untold.join('; ')}`);
    this.untold = [];
  }
}
