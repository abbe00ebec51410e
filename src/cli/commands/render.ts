import { type Command, Option } from 'commander';
import * as groups from '../flags/groups.js';
import { examples } from '../flags/help.js';
import { timeoutFlag } from '../flags/sequence.js';
import { number, offset } from '../flags/values.js';

export interface RenderFlags extends groups.SourceFlags, groups.OutputFlags {
  output: string;
  color?: string;
  rightColor?: string;
  position?: number;
  baseline?: number;
  move?: number[];
  to?: string;
  rightCalibration?: string;
}

export function renderCommand(program: Command): void {
  const command = program
    .command('render')
    .description('render a new view from colour and depth')
    .argument('<depth>', "the left or only view's map, or an .edgl file that also holds its photo")
    .argument('[right-depth]', "the right view's")
    .requiredOption('-o, --output <path>', 'a PNG file, or -')
    .option('--color <photo>', "the first view's PNG or JPEG")
    .option('--right-color <photo>', "the second view's")
    .option('--right-calibration <file>', "the second view's camera, as --calibration is the first's")
    .addOption(groups.forceFlag())
    .addOption(groups.quietFlag())
    .addOption(groups.jsonFlag());
  groups.addGroup(command, 'The new camera', [
    groups.valued('--position <t>', 'along a rectified pair: 0 is left and 1 is right (default: 0.5)', number),
    groups.baselineFlag(),
    groups.valued('--move <x,y,z>', "the first view's, moved right, down and ahead", offset).conflicts('position'),
    new Option('--to <calibration>', 'a calibrated camera in any position').conflicts('position'),
  ]);
  groups.addMetadataFlags(command);
  groups.addGroup(command, 'Reading', [...groups.mapFlags(), timeoutFlag()]);
  command
    .addHelpText(
      'after',
      examples({
        'edgel render left.edgl right.edgl --color left.png --right-color right.png --disparity-scale 1/4 -o middle.png':
          'halfway between a rectified pair',
        'edgel render photo.edgl --move 0.05,0,0 -o moved.png':
          'a step to the right, from a file with colour and camera',
      }),
    )
    .action(async (left: string, right: string | undefined, flags: RenderFlags) =>
      (await import('../actions/render.js')).renderAction(left, right, flags),
    );
}
