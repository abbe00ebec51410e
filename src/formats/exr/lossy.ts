// OpenEXR's lossy compressions, of which only the channels that they keep exactly are read. Depth is among those: B44
// leaves 32-bit channels as they are, and DWA is lossy only for channels with the names of colours.

import type { Inflater } from '../compression/deflate.js';
import { expandExrRuns } from '../compression/runs.js';
import { Cursor } from '../cursor.js';
import { damaged, quote, unsupported } from '../errors.js';
import { storedBytes } from '../stored.js';
import type { Block } from './blocks.js';
import { type Channel, FILE, TYPES } from './header.js';

/** The codes of DWA's schemes. */
const SCHEME = { deflate: 0, lossy: 1, runs: 2 };
/** A 4×4 block of B44 takes 14 bytes, or 3 if it is flat, which a shift of 13 or more in its third byte marks. */
const B44 = { bytes: 14, flatBytes: 3, flatMark: 13 << 2 };

/** Gives a scheme to the channels of a type whose name ends in `suffix`. */
interface Rule {
  suffix: string;
  scheme: number;
  type: string;
  ignoresCase: boolean;
}

/** Blocks before version 2 list no rules. */
const OLD_RULES: Rule[] = [
  ...'r red g grn green b blu blue y by ry'
    .split(' ')
    .flatMap((suffix) => ['f16', 'f32'].map((type) => ({ suffix, type, scheme: SCHEME.lossy }))),
  ...TYPES.map((type) => ({ suffix: 'a', type, scheme: SCHEME.runs })),
].map((rule) => ({ ...rule, ignoresCase: true }));

function refuseLossy(channel: Channel, { wanted }: Block, compression: string): void {
  if (!wanted.includes(channel)) return;
  throw unsupported(
    `The OpenEXR file holds the channel ${quote(channel.name)} in the lossy form of ${compression}, which cannot be read. ` +
      'Save it with ZIP, PIZ, RLE or no compression',
  );
}

/** Lays out a block from each channel's own values, where `planeOf` has them. */
function interleaveRows(
  block: Block,
  planeOf: (channel: Channel, length: number) => Uint8Array | undefined,
): Uint8Array {
  const bytes = new Uint8Array(block.bytes);
  let offset = 0;
  for (const channel of block.channels) {
    const rowBytes = block.columns * storedBytes(channel.type);
    const plane = planeOf(channel, rowBytes * block.rows);
    for (let y = 0; plane && y < block.rows; y++) {
      bytes.set(plane.subarray(y * rowBytes, (y + 1) * rowBytes), (y * block.bytes) / block.rows + offset);
    }
    offset += rowBytes;
  }
  return bytes;
}

export function expandB44(packed: Uint8Array, block: Block): Uint8Array {
  const cursor = new Cursor(packed, FILE);
  return interleaveRows(block, (channel, length) => {
    if (channel.type !== 'f16') return cursor.bytes(length);
    refuseLossy(channel, block, 'B44');
    for (let left = Math.ceil(block.columns / 4) * Math.ceil(block.rows / 4); left > 0; left--) {
      if (cursor.bytes(B44.flatBytes)[2] < B44.flatMark) cursor.bytes(B44.bytes - B44.flatBytes);
    }
    return undefined;
  });
}

function readRules(cursor: Cursor): Rule[] {
  const list = new Cursor(cursor.bytes(Math.max(0, cursor.u16() - 2)), FILE);
  const rules: Rule[] = [];
  while (list.remaining > 0) {
    const [suffix, flags, type] = [list.zeroEndedText(), list.u8(), TYPES[list.u8()]];
    rules.push({ suffix, type, scheme: (flags >> 2) & 3, ignoresCase: (flags & 1) === 1 });
  }
  return rules;
}

function schemeOf({ name, type }: Channel, rules: Rule[]): number {
  const suffix = name.slice(name.lastIndexOf('.') + 1);
  const fits = (rule: Rule) =>
    rule.ignoresCase ? rule.suffix.toLowerCase() === suffix.toLowerCase() : rule.suffix === suffix;
  return rules.findLast((rule) => rule.type === type && fits(rule))?.scheme ?? SCHEME.deflate;
}

/** Runs are coded over all lowest bytes of a channel, then all second bytes, and so on. */
function joinBytePlanes(planes: Uint8Array, size: number): Uint8Array {
  const count = planes.length / size;
  return planes.map((_, i) => planes[(i % size) * count + Math.floor(i / size)]);
}

export function expandDwa(packed: Uint8Array, block: Block, { zlib }: Inflater): Uint8Array {
  const cursor = new Cursor(packed, FILE);
  const [version, plainSize, plainPacked, acPacked, dcPacked, runsPacked, runsSize, runsExpanded] = Array.from(
    { length: 11 },
    () => cursor.uint(8),
  );
  if (version > 2 || Math.max(plainSize, runsSize / 2, runsExpanded) > block.bytes)
    throw damaged(FILE, 'a DWA block makes no sense');
  const rules = version === 2 ? readRules(cursor) : OLD_RULES;
  const [plainStream, , runsStream] = [plainPacked, acPacked + dcPacked, runsPacked].map((length) =>
    cursor.bytes(length),
  );
  const plain = new Cursor(plainPacked > 0 ? zlib(plainStream, 0, plainSize) : plainStream, FILE);
  const runs = new Cursor(runsPacked > 0 ? expandExrRuns(zlib(runsStream, runsSize), runsExpanded) : runsStream, FILE);
  return interleaveRows(block, (channel, length) => {
    const scheme = schemeOf(channel, rules);
    if (scheme === SCHEME.deflate) return plain.bytes(length);
    if (scheme === SCHEME.runs) return joinBytePlanes(runs.bytes(length), storedBytes(channel.type));
    refuseLossy(channel, block, 'DWAA or DWAB');
    return undefined;
  });
}
