// Reads OpenEXR. The reader is our own, since the packages that run everywhere read colour channels alone.

import { type Inflater, loadInflater } from '../compression/deflate.js';
import { Cursor } from '../cursor.js';
import { checkClaim, checkInflatedSize, cutShort, damaged, unsupported } from '../errors.js';
import type { Reading } from '../reading.js';
import type { Stack } from '../stack.js';
import { type Plane, storedBytes } from '../stored.js';
import type { FileView } from '../view.js';
import { compressionOf } from './blocks.js';
import { type Channel, FILE, type Part, readParts } from './header.js';
import { accountForPart, endOfBlocks } from './meaning.js';

const bytesOfChannels = (channels: readonly Channel[]): number =>
  channels.reduce((sum, { type }) => sum + storedBytes(type), 0);

/** A block as stored. `expected` is the fields that say where it belongs. */
function blockAt(cursor: Cursor, expected: number[]): Uint8Array {
  if (expected.some((field) => cursor.i32() !== field)) throw damaged(FILE, 'a block is not where its table says');
  return cursor.bytes(cursor.u32());
}

function readPlanes(file: Cursor, part: Part, wanted: Channel[], inflater: Inflater, maxPixels?: number): Plane[] {
  const { width, height, channels, tile } = part;
  if (part.isDeep || channels.some(({ isSubsampled }) => isSubsampled)) {
    throw unsupported('The OpenEXR file holds deep samples or subsampled colours, which cannot be read');
  }
  checkClaim(FILE, width, height, maxPixels);
  const compression = compressionOf(part.compression);
  const { width: blockWidth, height: blockHeight } = tile ?? { width, height: compression.rows };
  if (blockWidth === 0 || blockHeight === 0) throw damaged(FILE, 'its tiles are empty');
  const pixelBytes = bytesOfChannels(channels);
  checkInflatedSize(FILE, Math.min(blockWidth, width) * Math.min(blockHeight, height) * pixelBytes, maxPixels);
  // The table starts with the full-size level, whatever order the blocks were written in.
  const table = file.at(part.table);
  if (8 * Math.ceil(width / blockWidth) * Math.ceil(height / blockHeight) > table.remaining) throw cutShort(FILE);

  const planes = wanted.map(({ type }) => ({
    width,
    height,
    type,
    bytes: new Uint8Array(width * height * storedBytes(type)),
  }));
  const offsets = wanted.map((channel) => bytesOfChannels(channels.slice(0, channels.indexOf(channel))));
  let unread = file.remaining;
  for (let top = 0; top < height; top += blockHeight) {
    for (let left = 0; left < width; left += blockWidth) {
      const place = tile ? [left / blockWidth, top / blockHeight, 0, 0] : [part.top + top];
      const packed = blockAt(file.at(table.uint(8)), part.number === undefined ? place : [part.number, ...place]);
      unread -= packed.length;
      if (unread < 0) throw damaged(FILE, 'its blocks overlap');
      const [columns, rows] = [Math.min(blockWidth, width - left), Math.min(blockHeight, height - top)];
      const bytes = columns * rows * pixelBytes;
      // A block that would not shrink is stored as it is.
      const block =
        packed.length === bytes
          ? packed
          : compression.expand(packed, { columns, rows, channels, wanted, bytes }, inflater);
      planes.forEach((plane, i) => {
        const size = storedBytes(plane.type);
        for (let y = 0; y < rows; y++) {
          const start = columns * (y * pixelBytes + offsets[i]);
          plane.bytes.set(block.subarray(start, start + columns * size), ((top + y) * width + left) * size);
        }
      });
    }
  }
  return planes;
}

export async function openExr(view: FileView, reading: Reading): Promise<Stack> {
  const file = new Cursor(await view.whole(), FILE);
  const parts = readParts(file);
  const all = parts.flatMap((part) => part.channels.map((channel) => ({ part, channel })));
  // Parts may repeat a channel's name.
  const isUnique = new Set(all.map(({ channel }) => channel.name)).size === all.length;
  const names = all.map(({ part, channel }) => (isUnique ? channel.name : `${part.name}.${channel.name}`));
  const inflater = await loadInflater(FILE);
  function read(indices: number[]): Plane[] {
    const { part } = all[indices[0]];
    if (indices.some((i) => all[i].part !== part)) return indices.flatMap((i) => read([i]));
    const channels = indices.map((i) => all[i].channel);
    const planes = readPlanes(file, part, channels, inflater, reading.options.maxPixels);
    accountForPart(part, reading);
    return planes;
  }
  return { count: 1, form: names.join(), picture: () => ({ names, read }), end: endOfBlocks(file, parts) };
}
