import type { Command } from 'commander';
import * as groups from '../flags/groups.js';
import { examples } from '../flags/help.js';
import { addSequenceFlags, type SequenceFlags } from '../flags/sequence.js';
import { peakFlag } from '../flags/targets.js';
import type { Length } from '../flags/values.js';

export interface CompareFlags extends groups.SourceFlags, SequenceFlags, groups.OutputFlags {
  peak?: Length;
  errorMap?: string;
}

export function compareCommand(program: Command): void {
  const command = program
    .command('compare')
    .description('measure how far a copy is from its original')
    .argument('<original>', 'anything that encode reads')
    .argument('<copy>', 'the same; an .edgl file is decoded')
    .addOption(peakFlag())
    .option('--error-map <path>', 'write a PNG of the error; of a sequence, that of the worst frame')
    .addOption(groups.forceFlag())
    .addOption(groups.jsonFlag());
  groups.addMetadataFlags(command);
  groups.addSourceFlags(command);
  addSequenceFlags(command);
  command
    .addHelpText(
      'after',
      examples({
        'edgel compare depth.png depth.edgl': 'PSNR, largest error and holes changed',
        'edgel compare depth.png depth.edgl --error-map error.png': 'see where the error is',
        'edgel compare frames/ clip.edgl --json': 'a whole sequence, for a script',
      }),
    )
    .action(async (original: string, copy: string, flags: CompareFlags) =>
      (await import('../actions/compare.js')).compareAction(original, copy, flags),
    );
}
