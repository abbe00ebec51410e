import { type Command, Option } from 'commander';
import * as groups from '../flags/groups.js';
import { examples } from '../flags/help.js';
import { type SequenceFlags, timeFlag } from '../flags/sequence.js';

export interface SpliceFlags extends groups.OutputFlags, Pick<groups.SourceFlags, 'frames' | 'partial'>, SequenceFlags {
  output: string;
  retime?: boolean;
}

const readingFlags = (...names: string[]): Option[] =>
  groups.streamFlags().filter((flag) => names.includes(flag.name()));

function addFlags(command: Command, own: Option[]): Command {
  command.requiredOption('-o, --output <path>', 'an .edgl file, or -');
  for (const flag of [...own, ...readingFlags('partial'), groups.forceFlag(), groups.quietFlag(), groups.jsonFlag()]) {
    command.addOption(flag);
  }
  return command.action(async (_, flags: SpliceFlags) =>
    (await import('../actions/splice.js')).spliceAction(command.args, flags),
  );
}

export function cutCommand(program: Command): void {
  const command = program
    .command('cut')
    .description('take a range out of a recording, or give it a new index, without coding again')
    .argument('<input>', 'an .edgl sequence');
  addFlags(command, [...readingFlags('frames'), timeFlag()]).addHelpText(
    'after',
    examples({
      'edgel cut run.edgl --time 1:30-2:00 -o part.edgl': 'half a minute, from the keyframe before it',
      'edgel cut run.edgl --frames 600- -o rest.edgl': 'all but the start',
      'edgel cut killed.edgl -o whole.edgl': 'every whole frame of a recording that was cut short, with an index',
    }),
  );
}

export function joinCommand(program: Command): void {
  const command = program
    .command('join')
    .description('put recordings one after another, without coding again')
    .argument('<inputs...>', '.edgl sequences of one size and type');
  const retime = new Option('--retime', 'where the timestamps go back, move them to follow on');
  addFlags(command, [retime]).addHelpText(
    'after',
    examples({
      'edgel join a.edgl b.edgl -o both.edgl': 'the timestamps stay as they are',
      'edgel join a.edgl b.edgl --retime -o both.edgl': 'for clips that each start at 0',
    }),
  );
}
