#!/usr/bin/env node
// The `edgel` command. A file in commands/ declares flags and help; its action imports the code that does the work.

import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { compareCommand } from './commands/compare.js';
import { convertCommand } from './commands/convert.js';
import { decodeCommand } from './commands/decode.js';
import { encodeCommand } from './commands/encode.js';
import { infoCommand } from './commands/info.js';
import { playCommand } from './commands/play.js';
import { renderCommand } from './commands/render.js';
import { cutCommand, joinCommand } from './commands/splice.js';
import { upsampleCommand } from './commands/upsample.js';
import { verifyCommand } from './commands/verify.js';
import { BAD_USAGE, explain } from './failure.js';
import { checkNothingMissing } from './flags/checks.js';
import { examples } from './flags/help.js';
import { protect } from './io/originals.js';
import { complain } from './terminal.js';

const program = new Command('edgel')
  .description('A codec for depth maps and depth video.')
  .version(version)
  .exitOverride()
  .hook('preAction', async (_, command) => {
    checkNothingMissing(command);
    // At once, so that no refusal advises a --force that would be refused too.
    for (const path of command.args) await protect(path);
  })
  .configureOutput({
    outputError: (text) =>
      complain(
        text
          .trim()
          .replace(/^error: /, '')
          .replace('\n(', ' ('),
      ),
  })
  .addHelpText(
    'after',
    `${examples({
      'edgel encode depth.png -o depth.edgl': 'lossless',
      'edgel encode depth.png -o depth.edgl --max-error 5': 'smaller, and no sample moves by more than 5',
      'edgel decode depth.edgl -o back.png': 'back to a picture',
      'edgel encode --help': 'the flags of one command',
    })}\n\nThe exit status is 0 on success, 1 on bad data and 2 on bad usage.`,
  );

for (const register of [
  encodeCommand,
  decodeCommand,
  infoCommand,
  verifyCommand,
  compareCommand,
  convertCommand,
  cutCommand,
  joinCommand,
  renderCommand,
  upsampleCommand,
  playCommand,
]) {
  register(program);
}

try {
  if (process.pid === 1) await (await import('./io/init.js')).runAsChild();
  else await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : BAD_USAGE;
  } else {
    const { message, status } = explain(error);
    complain(message);
    if (process.env.EDGEL_DEBUG) console.error(error);
    process.exitCode = status;
  }
}
