// `cut` and `join`: packets are copied, so no sample changes.

import { isKeyframe } from '../../index.js';
import { limitGarbage } from '../../pool/garbage.js';
import { readLayout } from '../../sequence/layout.js';
import { packetsFor, undamaged } from '../../sequence/ranges.js';
import { concatenate, type Packet } from '../../sequence/scanner.js';
import { Splicer } from '../../sequence/splice.js';
import type { SpliceFlags } from '../commands/splice.js';
import { Failure, usage } from '../failure.js';
import { cutShort, isEdgel, rangeIn } from '../frames/edgel.js';
import { EDGEL_EXTENSION } from '../frames/formats.js';
import { withSpool } from '../frames/spool.js';
import { type Input, inputName, withInput } from '../io/input.js';
import { checkOutput, withOutput } from '../io/output.js';
import { extensionOf } from '../io/paths.js';
import { frameCounter } from '../progress.js';
import { announce, checkReport, terminalListener } from '../report.js';
import { say, warn } from '../terminal.js';
import { counted, size } from '../words.js';

/** Packets may be a few bytes each, and are written about this much at a time. */
const WRITE_BYTES = 2 ** 20;

/** What was taken from one input: the first and the last frame, by their numbers there. */
interface Piece {
  input: string;
  first: number;
  last: number;
  /** The frame that was asked for, where the start had to move back to a keyframe. */
  asked?: number;
}

async function copyFrom(
  input: Input,
  path: string,
  flags: SpliceFlags,
  take: (packet: Packet) => Promise<void>,
): Promise<Piece> {
  const name = inputName(path);
  const listener = terminalListener(name, flags);
  return withSpool(async (spool) => {
    if (!input.file) for await (const chunk of input.chunks()) await spool.write(chunk);
    const layout = await readLayout(input.file ?? spool).catch((error) => {
      if (!isEdgel(input.head) || isKeyframe(input.head) || error.code !== 'invalid-argument') throw error;
      throw new Failure('it is a single map; edgel encode makes a sequence of a folder of those');
    });
    const range = await rangeIn(layout, flags);
    const progress = frameCounter(range.count, flags);
    let piece: Piece | undefined;
    const packets = undamaged(packetsFor(layout, range), range, ({ message }) => listener.damaged(message));
    for await (const { position, content } of packets) {
      await take(content);
      piece ??= { input: path, first: position, last: position, ...(position < range.start && { asked: range.start }) };
      piece.last = position;
      if (position >= range.start) progress();
    }
    if (!piece || piece.last < range.start) throw new Failure('none of those frames is whole');
    if (flags.quiet) return piece;
    if (piece.asked) say(`${name}: the cut starts at frame ${piece.first}, the keyframe before frame ${piece.asked}`);
    if (range.missesEnd) say(`${name}: ${cutShort(layout.frames)}; the copy gets a new index`);
    return piece;
  });
}

export async function spliceAction(paths: string[], flags: SpliceFlags): Promise<void> {
  const { output, force, retime } = flags;
  if (![EDGEL_EXTENSION, ''].includes(extensionOf(output))) {
    throw usage(`this writes ${EDGEL_EXTENSION} files; for ${output}, use edgel decode`);
  }
  checkReport(output, flags);
  await checkOutput(output, flags);
  const splicer = new Splicer(retime);
  const pieces: Piece[] = [];
  let inputBytes = 0;
  const bytes = await withOutput(output, { force }, async (write) => {
    const held: Uint8Array[] = [];
    let heldBytes = 0;
    async function take(packet: Packet): Promise<void> {
      held.push(splicer.add(packet));
      heldBytes += packet.bytes.length;
      if (heldBytes < WRITE_BYTES) return;
      heldBytes = 0;
      await write(concatenate(held.splice(0)));
      limitGarbage();
    }
    for (const path of paths) {
      await withInput(path, async (input) => {
        pieces.push(await copyFrom(input, path, flags, take));
        inputBytes += input.size;
      });
    }
    await write(concatenate([...held, splicer.index.finish()]));
  });
  const {
    timeGoesBackAt,
    index: { frames },
  } = splicer;
  if (timeGoesBackAt !== undefined && !retime) {
    warn(
      `the timestamps go back at frame ${timeGoesBackAt}, which spoils seeking by time; edgel join --retime moves them on`,
    );
  }
  await announce({ input: paths[0], output, frames, inputBytes, bytes, extra: { pieces } }, flags, [
    counted(frames, 'frame'),
    size(bytes),
  ]);
}
