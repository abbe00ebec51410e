import { type Command, Option } from 'commander';
import { checkBatchFlags, checkOneInput } from '../flags/checks.js';
import * as groups from '../flags/groups.js';
import { examples } from '../flags/help.js';
import { addSequenceFlags, type SequenceFlags } from '../flags/sequence.js';
import { addTargetFlags, type TargetFlags } from '../flags/targets.js';
import { positive } from '../flags/values.js';

export interface EncodeFlags extends groups.SourceFlags, groups.BatchFlags, TargetFlags, SequenceFlags {
  color?: string;
  keepExtension?: boolean;
}

export const timestampFlags = (): Option[] => [
  groups.valued('--fps <rate>', 'stamp the frames at this rate: 30 or 30000/1001', positive),
  new Option('--timestamps <list>', "a folder's times: seconds and a file name on each line").conflicts([
    'fps',
    'recursive',
  ]),
];

const keepExtensionFlag = (): Option =>
  new Option('--keep-extension', 'write a.tif.edgl for a.tif, which decode turns back into a.tif');

/** What says how the originals are read. `verify` reads them in the same way. */
export function addInputFlags(command: Command): void {
  groups.addMetadataFlags(command);
  groups.addSourceFlags(command);
  groups.addGroup(command, 'Timestamps', timestampFlags());
  groups.addGroup(command, 'Data sets', [...groups.batchFlags(), keepExtensionFlag()]);
  addSequenceFlags(command);
}

export function encodeCommand(program: Command): void {
  const command = program
    .command('encode')
    .description('code a depth map, a recording or a data set')
    .argument('<input>', 'a depth file, a folder of frames, an MCAP file or a ROS bag, or - for standard input')
    .option('-o, --output <path>', "an .edgl file, or - (default: the input's name, with .edgl)")
    .addOption(groups.forceFlag())
    .addOption(groups.quietFlag())
    .addOption(groups.jsonFlag());
  addTargetFlags(command);
  addInputFlags(command);
  command
    .addHelpText(
      'after',
      examples({
        'edgel encode depth.png -o depth.edgl': 'lossless',
        'edgel encode depth.png -o depth.edgl --max-error 5mm --meters-per-unit 1/5000': 'within 5 mm everywhere',
        'edgel encode depth.png -o depth.edgl --psnr 45 --max-error 50':
          'the smallest file at this quality, with a cap',
        'edgel encode frames/ -o clip.edgl --fps 30': 'a folder of frames as one sequence',
        'edgel encode run.mcap --topic /camera/depth -o run.edgl': 'a ROS recording',
        'ffmpeg -i in.mkv -f rawvideo -pix_fmt gray16le - | edgel encode - --raw 640x480:u16 -o clip.edgl':
          'frames from a pipe',
        'edgel encode in/ -o out/ --recursive --verify': 'a whole data set',
      }),
    )
    .allowExcessArguments()
    .action(async (input: string, flags: EncodeFlags) => {
      checkOneInput(command);
      checkBatchFlags(flags);
      await (await import('../actions/encode.js')).encodeAction(input, flags);
    });
}
