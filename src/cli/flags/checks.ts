// Mistakes on the command line that commander does not catch.

import type { Command } from 'commander';
import { usage } from '../failure.js';
import type { BatchFlags } from './groups.js';
import { flagOf } from './terms.js';

/** Empty text is usually a shell variable that was never set. As a path, it would mean the current folder. */
export function checkNothingMissing(command: Command): void {
  const [empty] = Object.entries(command.opts()).find(([, value]) => [value].flat().includes('')) ?? [];
  if (empty) throw usage(`${flagOf(empty)} is empty`);
  // Without quotes, such a variable leaves nothing, and the next flag is taken for the value.
  const flags = command.options.flatMap(({ short, long }) => [short, long]);
  for (const [field, value] of Object.entries(command.opts())) {
    const taken = [value].flat().find((text) => typeof text === 'string' && flags.includes(text));
    if (taken) throw usage(`${flagOf(field)} needs a value, but is followed by ${taken}`);
  }
  if (command.args.includes('')) throw usage('the name of an input is empty');
}

/** Refuses the flags of a batch without `--recursive`, where they would be ignored. */
export function checkBatchFlags(flags: BatchFlags & { keepExtension?: boolean }): void {
  const stray = ['shard', 'keepExtension'].find((flag) => flag in flags);
  if (stray && !flags.recursive) throw usage(`${flagOf(stray)} needs --recursive`);
}

/** More arguments are a shell's wildcard, whose order puts 10 before 2, or an output without its flag. */
export function checkOneInput(command: Command): void {
  if (command.args.length <= 1) return;
  throw usage(
    `${command.name()} takes one input, and its output after -o; for several files, name their folder, and choose among them with a quoted --include`,
  );
}
