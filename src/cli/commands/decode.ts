import { type Command, Option } from 'commander';
import { checkBatchFlags, checkOneInput } from '../flags/checks.js';
import * as groups from '../flags/groups.js';
import { examples } from '../flags/help.js';
import { addSequenceFlags, type SequenceFlags } from '../flags/sequence.js';

export interface DecodeFlags extends groups.SourceFlags, SequenceFlags, groups.SinkFlags, groups.BatchFlags {
  color?: string;
}

export function decodeCommand(program: Command): void {
  const command = program
    .command('decode')
    .description('turn an .edgl file back into depth files')
    .argument('<input>', 'an .edgl file, or - for standard input')
    .option('-o, --output <path>', "a file, a folder, a pattern such as %04d.png, or - (default: the input's name)")
    .addOption(groups.forceFlag())
    .addOption(groups.quietFlag())
    .addOption(groups.jsonFlag());
  groups.addGroup(command, 'Reading', groups.streamFlags());
  groups.addGroup(command, 'Writing', [
    ...groups.sinkFlags(),
    new Option('--color <path>', 'write the photo that the file holds here, as PNG').conflicts('recursive'),
  ]);
  groups.addGroup(command, 'Data sets', groups.batchFlags());
  addSequenceFlags(command);
  command
    .addHelpText(
      'after',
      examples({
        'edgel decode depth.edgl -o back.png': 'the extension picks the format',
        'edgel decode clip.edgl -o frames/': 'a file for each frame',
        'edgel decode clip.edgl --frames 9000 -o frame.png': 'one frame, from its nearest keyframe',
        'edgel decode clip.edgl --time 10-20 -o frames/': 'ten seconds of it',
        'edgel decode clip.edgl -o - | ffplay -f rawvideo -pixel_format gray16le -video_size 640x480 -':
          'raw frames to a pipe',
        'edgel decode download.edgl --partial -o rough.png': 'the best map in the start of a progressive stream',
        'edgel decode in/ -o out/ --recursive': 'a whole data set',
      }),
    )
    .allowExcessArguments()
    .action(async (input: string, flags: DecodeFlags) => {
      checkOneInput(command);
      checkBatchFlags(flags);
      await (await import('../actions/decode.js')).decodeAction(input, flags);
    });
}
