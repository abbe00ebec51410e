// `verify` on a tree: every .edgl file in it, or with `--against`, one for every original.

import { join } from 'node:path';
import type { VerifyFlags } from '../commands/verify.js';
import { Failure, usage } from '../failure.js';
import { namesFolder } from '../io/paths.js';
import { isInShard, type Plan, planBatch } from './plan.js';
import { listInputs, namingOf, runPlan } from './run.js';

export async function verifyTree(root: string, flags: VerifyFlags): Promise<void> {
  const { against, shard, include } = flags;
  const asTheyAre = { outputOf: (path: string) => path, claimsOf: () => [], remedy: '' };
  if (against === undefined) {
    const listing = await listInputs('decode', root, flags);
    const plan = planBatch(listing, { inputRoot: root, outputRoot: root, shard, ...asTheyAre });
    return runPlan('verify', plan, { flags, listing });
  }
  if (!(await namesFolder(against)))
    throw usage(`${root} is a folder, so --against must name the folder of its originals`);
  const listing = await listInputs('encode', against, { ...flags, output: root });
  const naming = namingOf('encode', flags);
  const plan = planBatch(listing, { inputRoot: against, outputRoot: root, shard, ...naming });
  // With --include, the other files may well have originals that were not asked for.
  const copies = include ? undefined : await listInputs('decode', root, { output: against });
  const expected = new Set(listing.files.map(naming.outputOf));
  const strays: Plan['refused'] = (copies?.files ?? [])
    .filter((path) => !expected.has(path) && isInShard(path, shard))
    .map((path) => ({
      input: join(root, path),
      failure: new Failure(`it has no original in ${against}`, undefined, 'unverified'),
    }));
  return runPlan('verify', { ...plan, refused: [...plan.refused, ...strays] }, { flags, listing });
}
