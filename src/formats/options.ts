// The options that readers share.

import { checkChoice, checkFields, checkOptionalNumber, mustBe } from '../checks.js';
import type { ByteOrder } from './cursor.js';
import { PACKINGS, type Packing } from './packing.js';
import type { RawLayout } from './raw.js';

/** The options of `readDepth` and `openDepth`. */
export interface ReadOptions {
  /** The size and type of a file with no header. */
  raw?: RawLayout;
  /** The array, frame or channel to read, where a file holds several. `depth/2` is frame 2 of the array `depth`. */
  channel?: string;
  /** How depth is packed into the channels of an 8-bit picture. */
  packing?: Packing;
  /** For raw files, where the default is `little`; and for 16-bit PGM, where it is the order that looks right. */
  byteOrder?: ByteOrder;
  /** Larger frames fail as `too-large` before anything is allocated. The default is 2^25. */
  maxPixels?: number;
  /** Told of each guess that the reader made, and of anything that it left out. */
  onWarning?: (message: string) => void;
}

export function checkOnWarning(onWarning: unknown): void {
  mustBe(onWarning === undefined || typeof onWarning === 'function', 'options.onWarning', 'a function', onWarning);
}

export function checkOptionalText(text: unknown, name: string): void {
  mustBe(text === undefined || typeof text === 'string', name, 'a string', text);
}

export function checkReadOptions(options: ReadOptions, known: readonly string[]): void {
  checkFields(options, 'options', known);
  checkOptionalText(options.channel, 'options.channel');
  checkChoice(options.packing, 'options.packing', PACKINGS);
  checkChoice(options.byteOrder, 'options.byteOrder', ['little', 'big']);
  checkOptionalNumber(options.maxPixels, 'options.maxPixels', 'a positive integer');
  checkOnWarning(options.onWarning);
}
