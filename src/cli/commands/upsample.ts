import { type Command, Option } from 'commander';
import * as groups from '../flags/groups.js';
import { examples } from '../flags/help.js';
import { timeoutFlag } from '../flags/sequence.js';
import { count } from '../flags/values.js';

export interface UpsampleFlags extends groups.SourceFlags, groups.SinkFlags {
  output: string;
  color: string;
  leftColor?: string;
  rightColor?: string;
  factor?: number;
}

export function upsampleCommand(program: Command): void {
  const command = program
    .command('upsample')
    .description('restore low-resolution depth with the help of colour')
    .argument('<input>', 'the small map, such as encode --reduce makes')
    .requiredOption('-o, --output <path>', 'a file in any format, or -')
    .requiredOption('--color <photo>', "the full-size PNG or JPEG from the map's own camera")
    .option('--right-color <photo>', "the right camera's, for view matching on a left map")
    .addOption(new Option('--left-color <photo>', "the left camera's, on a right map").conflicts('rightColor'))
    .addOption(
      groups.valued('--factor <count>', 'what the map was reduced by (default: the ratio of the sizes)', count),
    )
    .addOption(groups.forceFlag())
    .addOption(groups.quietFlag())
    .addOption(groups.jsonFlag());
  groups.addGroup(command, 'Writing', groups.sinkFlags());
  groups.addMetadataFlags(command);
  groups.addGroup(command, 'Reading', [...groups.mapFlags(), timeoutFlag()]);
  command
    .addHelpText(
      'after',
      examples({
        'edgel encode depth.png --reduce 4 --method graph --step 4 --disparity-scale 1/4 -o small.edgl': 'the sender',
        'edgel upsample small.edgl --color left.png --right-color right.png -o full.png': 'a receiver with both views',
        'edgel upsample small.edgl --color left.png -o full.png': 'one with a single view, guided by its colours',
      }),
    )
    .action(async (input: string, flags: UpsampleFlags) =>
      (await import('../actions/upsample.js')).upsampleAction(input, flags),
    );
}
