// Decides which file of a tree goes where, and which of them are this machine's to do.

import { createHash } from 'node:crypto';
import { readdir, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { Failure } from '../failure.js';
import type { Shard } from '../flags/values.js';
import { draftPrefix } from '../io/output.js';
import type { Listing } from '../io/tree.js';

export interface Job {
  input: string;
  /** For `decode`, the input's name in the output's folder: what it becomes depends on what the file holds. */
  output: string;
}

export interface Plan {
  jobs: Job[];
  /** Inputs that cannot be done. */
  refused: { input: string; failure: Failure }[];
}

export interface Mirror {
  inputRoot: string;
  outputRoot: string;
  shard?: Shard;
  /** The output's path below its root, from the input's. */
  outputOf(path: string): string;
  /** What to do about two inputs with one output. */
  remedy: string;
  /** The names that an output may come to have. */
  claimsOf(output: string): string[];
}

/** Equal for names that macOS, Windows or a FAT disk takes for one file. */
const identity = (path: string): string => path.normalize().toLowerCase();

/**
 * It depends on the input's own path alone, so files that come and go move no other file to another shard.
 * Changing it would break the resuming of runs that an earlier release began.
 */
const shardOf = (path: string, count: number): number =>
  (createHash('sha256').update(identity(path)).digest().readUInt32BE() % count) + 1;

export const isInShard = (path: string, shard?: Shard): boolean => !shard || shardOf(path, shard.count) === shard.index;

export function planBatch({ files, unreadable }: Listing, mirror: Mirror): Plan {
  const { inputRoot, outputRoot, shard, outputOf, claimsOf } = mirror;
  const claimsFor = (path: string) => claimsOf(outputOf(path)).map(identity);
  // Clashes are sought in the whole tree, since the two inputs may fall in different shards.
  const firstClaimant = new Map<string, string>();
  const rivals = new Map<string, string>();
  for (const path of files) {
    for (const claim of claimsFor(path)) {
      const rival = firstClaimant.get(claim);
      if (rival === undefined || rival === path) firstClaimant.set(claim, path);
      else rivals.set(path, rival).set(rival, path);
    }
  }

  // Any shard may have had files in a folder that cannot be read, so each of them reports it.
  const refused = unreadable.map(({ path, failure }) => ({ input: join(inputRoot, path), failure }));
  const jobs: Job[] = [];
  for (const path of files) {
    if (!isInShard(path, shard)) continue;
    const [input, output] = [join(inputRoot, path), join(outputRoot, outputOf(path))];
    const rival = rivals.get(path);
    if (rival === undefined) {
      jobs.push({ input, output });
    } else {
      const message = `${input}: ${join(inputRoot, rival)} would have the same output; ${mirror.remedy}`;
      refused.push({ input, failure: new Failure(message, undefined, 'same-output') });
    }
  }
  return { jobs, refused };
}

/** Removes what a killed run left of these outputs. Other drafts may be another shard's work in hand, and stay. */
export async function removeDrafts(outputs: string[]): Promise<void> {
  const byFolder = new Map<string, string[]>();
  for (const output of outputs) {
    const names = byFolder.get(dirname(output)) ?? [];
    names.push(basename(output));
    byFolder.set(dirname(output), names);
  }
  for (const [folder, names] of byFolder) {
    const hidden = (await readdir(folder).catch(() => [])).filter((name) => name.startsWith('.'));
    if (hidden.length === 0) continue;
    const prefixes = new Set(names.map(draftPrefix));
    for (const name of hidden) {
      if (!prefixes.has(name.slice(0, name.lastIndexOf('.')))) continue;
      await rm(join(folder, name), { recursive: true, force: true }).catch(() => {});
    }
  }
}
