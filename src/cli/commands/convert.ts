import { type Command, Option } from 'commander';
import * as groups from '../flags/groups.js';
import { examples } from '../flags/help.js';
import { addSequenceFlags, type SequenceFlags } from '../flags/sequence.js';
import { byteCount } from '../flags/values.js';

export interface ConvertFlags extends groups.SourceFlags, SequenceFlags, groups.SinkFlags {
  output: string;
  bytes?: number;
  color?: string;
}

export function convertCommand(program: Command): void {
  const command = program
    .command('convert')
    .description("change a file's format, or shorten a progressive stream")
    .argument('<input>', 'anything that encode or decode reads')
    .requiredOption('-o, --output <path>', 'a file, a folder, a pattern such as %04d.png, or -')
    .addOption(groups.forceFlag())
    .addOption(groups.quietFlag())
    .addOption(groups.jsonFlag());
  groups.addGroup(command, 'Writing', [
    ...groups.sinkFlags(),
    new Option('--color <photo>', "a PNG or JPEG for a point cloud's colours"),
    groups.valued('--bytes <size>', 'trim a wavelet or diffusion stream to this, without encoding again', byteCount),
  ]);
  groups.addMetadataFlags(command);
  groups.addSourceFlags(command);
  addSequenceFlags(command);
  command
    .addHelpText(
      'after',
      examples({
        'edgel convert depth.exr -o depth.npy': 'the same samples in another format',
        'edgel convert meters.pfm -o millimeters.png --scale 1000': 'floats to integers',
        'edgel convert depth.png -o look.png --format preview': 'a false-colour picture',
        'edgel convert depth.png -o cloud.ply --meters-per-unit 1mm --camera 525,525,319.5,239.5': 'a point cloud',
        'edgel convert large.edgl -o small.edgl --bytes 2kB': 'a shorter progressive stream',
      }),
    )
    .action(async (input: string, flags: ConvertFlags) =>
      (await import('../actions/convert.js')).convertAction(input, flags),
    );
}
