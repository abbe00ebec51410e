// What an OpenEXR file holds besides the pixels of a part.

import type { Cursor } from '../cursor.js';
import type { Reading } from '../reading.js';
import { isDamage } from '../stack.js';
import { attribute, type Part } from './header.js';

/** They lay out the file, say how to show it, or name the program, the machine and the time that it took. */
const IDLE_ATTRIBUTE =
  /^(channels|compression|(data|display)Window|lineOrder|pixelAspectRatio|screenWindow\w+|tiles|name|type|version|chunkCount|wrapmodes|\w+CompressionLevel|chromaticities|xDensity|writer|software|(cap)?Date|File|RenderTime|Memory|Hostname|BlenderMultiChannel|cycles\..*)$/i;

export function accountForPart({ attributes, left, top, width, height, tile }: Part, reading: Reading): void {
  if (attributes.has('displayWindow')) {
    const display = attribute(attributes, 'displayWindow');
    const [x, y, right, bottom] = [display.i32(), display.i32(), display.i32(), display.i32()];
    const [wholeWidth, wholeHeight] = [right - x + 1, bottom - y + 1];
    if (left !== x || top !== y || width !== wholeWidth || height !== wholeHeight) {
      reading.leaveOut(
        `the place of its data window, at ${left - x},${top - y} in a picture of ${wholeWidth}×${wholeHeight}`,
      );
    }
  }
  const aspect = attributes.has('pixelAspectRatio') ? attribute(attributes, 'pixelAspectRatio').f32() : 1;
  if (aspect !== 1) reading.leaveOut(`its pixel aspect ratio of ${aspect}`);
  if (tile && attribute(attributes, 'tiles').at(8).u8() & 15) reading.leaveOut('its smaller levels');
  reading.leaveOutNamed(
    'attribute',
    [...attributes.keys()].filter((name) => !IDLE_ATTRIBUTE.test(name)),
  );
}

/** Where the last block of any part or level ends. If damage hides that, it is the end of the file. */
export function endOfBlocks(file: Cursor, parts: Part[]): number {
  try {
    // The tables fill the space in front of the first block.
    const table = file.at(parts[0].table);
    let [first, last] = [file.remaining, 0];
    while (table.position < first) {
      const offset = table.uint(8);
      [first, last] = [Math.min(first, offset), Math.max(last, offset)];
    }
    const block = file.at(last);
    const part = parts[parts[0].number === undefined ? 0 : block.u32()];
    if (!part || part.isDeep) return file.remaining;
    block.bytes(part.tile ? 16 : 4);
    return block.u32() + block.position;
  } catch (error) {
    if (isDamage(error)) return file.remaining;
    throw error;
  }
}
