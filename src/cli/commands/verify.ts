import { type Command, Option } from 'commander';
import { usage } from '../failure.js';
import * as groups from '../flags/groups.js';
import { examples } from '../flags/help.js';
import { promiseFlags, reduceFlag } from '../flags/targets.js';
import { flagOf } from '../flags/terms.js';
import { addInputFlags, type EncodeFlags } from './encode.js';

export interface VerifyFlags extends EncodeFlags {
  against?: string;
}

/** The others say how to read an original, or how far a file may be from it. */
const WITHOUT_ORIGINAL = ['quiet', 'json', 'maxPixels', 'timeout', 'jobs', 'recursive', 'shard', 'include'];

export function verifyCommand(program: Command): void {
  const command = program
    .command('verify')
    .description('check .edgl files, alone or against their originals')
    .argument('<files...>', '.edgl files, a folder for its whole tree, or - for standard input')
    .addOption(new Option('-a, --against <original>', 'what the file or the tree was made from'))
    .addOption(groups.quietFlag())
    .addOption(groups.jsonFlag());
  groups.addGroup(command, 'Target (without one: the bound that the file records, or else lossless)', [
    ...promiseFlags(),
    reduceFlag(),
  ]);
  addInputFlags(command);
  command
    .addHelpText(
      'after',
      examples({
        'edgel verify run.edgl': 'its checksums hold, and every frame decodes',
        'edgel verify depth.edgl --against depth.png': 'the same samples, or within the bound that it records',
        'edgel verify clip.edgl --against frames/ --psnr 45': 'every frame is there, at this quality',
        'edgel verify out/ --against in/': 'a whole data set, before its originals are deleted',
      }),
    )
    .action(async (paths: string[], flags: VerifyFlags) => {
      const stray = Object.keys(flags).find((flag) => !WITHOUT_ORIGINAL.includes(flag));
      if (stray && flags.against === undefined) throw usage(`${flagOf(stray)} needs --against`);
      await (await import('../actions/verify.js')).verifyAction(paths, flags);
    });
}
