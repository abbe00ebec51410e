// PGM, PPM and PFM: a header of words, then the samples.

import { bytesOf } from '../samples.js';
import type { DepthMap } from '../types.js';
import { type ByteOrder, joinBytes, textBytes, typedText, utf8 } from './cursor.js';
import { checkClaim, cutShort, damaged, quote } from './errors.js';
import type { Reading } from './reading.js';
import { formOf, interleaved, type Picture, type Stack } from './stack.js';
import { bytesInOrder, gather } from './stored.js';
import type { FileView } from './view.js';

const [LINE_FEED, RETURN, HASH] = textBytes('\n\r#');
/** A header with this comment is believed, however its samples look. */
const BIG_ENDIAN_COMMENT = '# big-endian\n';
/** The bits that the wrong byte order must save before it is believed: so many in all, and so many a change. */
const EVIDENCE = { total: 32, perChange: 2 };

/** A header is sought in the first of these lengths that holds it. */
const HEADER_BYTES = [2 ** 10, 2 ** 20];
/** The most white space that is taken for padding, in front of the samples or behind them. */
const MAX_PADDING = 1024;

const isSpace = (byte: number): boolean => byte === 32 || (byte >= 9 && byte <= 13);

/** Reads words between white space and comments. */
class Words {
  position = 0;

  constructor(
    private readonly bytes: Uint8Array,
    readonly file: string,
  ) {}

  /** Moves to the next word, if there is one. */
  hasNext(): boolean {
    for (let inComment = false; this.position < this.bytes.length; this.position++) {
      const byte = this.bytes[this.position];
      inComment = byte === HASH || (inComment && byte !== LINE_FEED && byte !== RETURN);
      if (!inComment && !isSpace(byte)) return true;
    }
    return false;
  }

  next(): Uint8Array {
    if (!this.hasNext()) throw cutShort(this.file);
    const { bytes, position: start } = this;
    while (this.position < bytes.length && !isSpace(bytes[this.position]) && bytes[this.position] !== HASH) {
      this.position++;
    }
    return bytes.subarray(start, this.position);
  }

  integer(name: string, most = Number.MAX_SAFE_INTEGER): number {
    const word = this.next();
    const value = word.reduce((sum, byte) => (byte >= 48 && byte <= 57 ? 10 * sum + byte - 48 : Number.NaN), 0);
    if (value <= most) return value;
    const range = most < Number.MAX_SAFE_INTEGER ? ` from 0 to ${most}` : '';
    throw damaged(this.file, `${name} is ${quote(utf8(word.subarray(0, 40)))}, and not a whole number${range}`);
  }
}

/** Parses a header. Its last word is whole only if something follows it. */
async function readHeader<Header>(
  file: FileView,
  parse: (words: Words) => Header,
): Promise<Header & { text: string; end: number }> {
  for (const length of HEADER_BYTES) {
    const head = await file.upTo(0, length);
    const words = new Words(head, file.name);
    try {
      const header = parse(words);
      const end = words.position;
      if (end < head.length) return { ...header, text: utf8(head.subarray(0, end)), end };
    } catch (error) {
      if (words.position < head.length) throw error;
    }
  }
  throw cutShort(file.name);
}

/**
 * Where `length` bytes of samples start, and where the image ends. One space ends a header, but writers also leave
 * spaces, CR LF or a blank line there. What follows the samples tells which: the end of the file, or the next image.
 */
async function locateSamples(
  file: FileView,
  headerEnd: number,
  length: number,
): Promise<{ start: number; end: number }> {
  const behind = await file.upTo(headerEnd + length, 2 * MAX_PADDING);
  const nextImage = String.fromCharCode(...behind).search(/P[56fF]\s+[#\d]/);
  const spare = nextImage > 0 ? nextImage : file.size - headerEnd - length;
  if (spare < 1) throw cutShort(file.name);
  const front = await file.read(headerEnd, Math.min(spare, MAX_PADDING));
  const lineEnd = /^[ \t]*(#[^\n]*)?\r?\n/.exec(String.fromCharCode(...front))?.[0].length ?? 1;
  const isBlank = (bytes: Uint8Array) => spare <= MAX_PADDING && bytes.subarray(lineEnd, spare).every(isSpace);
  const start = headerEnd + (isBlank(front) && !isBlank(behind) ? spare : lineEnd);
  return { start, end: isBlank(behind) && !isBlank(front) ? headerEnd + length + spare : start + length };
}

/** Comments may hold a unit or a time. Those that only name the program that wrote the file do not count. */
function accountForComments(header: string, reading: Reading): void {
  const comments = header.replace(BIG_ENDIAN_COMMENT, '').match(/#[^\r\n]*/g) ?? [];
  reading.leaveOutNamed(
    'comment',
    comments.filter((comment) => /\d/.test(comment) && !/creat|writ|generat/i.test(comment)),
  );
}

/** Whether 16-bit samples are clearly smoother, or fit `maxValue` better, in the order that the format forbids. */
function looksLittleEndian(samples: Uint8Array, step: number, maxValue: number): boolean {
  const bits = (difference: number) => 32 - Math.clz32(Math.abs(difference));
  let saved = 0;
  let changes = 0;
  for (let at = step; at < samples.length; at += 2) {
    if (256 * samples[at] + samples[at + 1] > maxValue) saved += 16;
    if (256 * samples[at + 1] + samples[at] > maxValue) saved -= 16;
    const first = samples[at] - samples[at - step];
    const second = samples[at + 1] - samples[at + 1 - step];
    // Bytes that were widened with a low byte of 0 or 255 are as smooth one way as the other.
    if (second === 0 && (first === 0 || samples[at + 1] % 255 === 0)) continue;
    saved += bits(256 * first + second) - bits(256 * second + first);
    changes++;
  }
  return saved > EVIDENCE.total + EVIDENCE.perChange * changes;
}

function guessOrder(samples: Uint8Array, step: number, maxValue: number, reading: Reading): ByteOrder {
  if (!looksLittleEndian(samples, step, maxValue)) return 'big';
  reading.warn(
    'The PGM file was read as little-endian, which breaks its format but gives a smooth map. ' +
      'To overrule this, set the byte order to big',
  );
  return 'little';
}

/** Of P2, P3, P5 and P6. */
function pgmHeader(words: Words, maxPixels?: number) {
  const channels = /3|6/.test(utf8(words.next())) ? 3 : 1;
  const [width, height] = [words.integer('its width'), words.integer('its height')];
  checkClaim(words.file, width, height, maxPixels);
  const maxValue = words.integer('its largest value', 65535);
  const [type, size] = maxValue > 255 ? (['u16', 2] as const) : (['u8', 1] as const);
  return { frame: { width, height, type }, channels, maxValue, size, count: width * height * channels };
}

export async function openPgm(file: FileView, reading: Reading): Promise<Stack> {
  const header = await readHeader(file, (words) => pgmHeader(words, reading.options.maxPixels));
  const { frame, channels, maxValue, size, count } = header;
  const { start, end } = await locateSamples(file, header.end, count * size);
  accountForComments(header.text, reading);
  async function picture(): Promise<Picture> {
    const samples = await file.read(start, count * size);
    const isSure = size === 1 || header.text.includes(BIG_ENDIAN_COMMENT);
    const order = reading.options.byteOrder ?? (isSure ? 'big' : guessOrder(samples, 2 * channels, maxValue, reading));
    return interleaved(samples, { ...frame, order }, channels);
  }
  return { count: 1, form: formOf(frame, channels), picture, end };
}

/** Whether the file is a PGM or PPM in text, however an editor saved it. */
export const isPlainPgm = (bytes: Uint8Array): boolean => /^\s*P[23][\s#]/.test(typedText(bytes.subarray(0, 64)));

export async function openPlainPgm(file: FileView, reading: Reading): Promise<Stack> {
  const typed = await file.whole();
  const bytes = typed[0] === 0x50 && typed[1] !== 0 ? typed : textBytes(typedText(typed));
  const words = new Words(bytes, file.name);
  const { frame, channels, size, count } = pgmHeader(words, reading.options.maxPixels);
  if (bytes.length - words.position < count) throw cutShort(file.name);
  accountForComments(utf8(bytes.subarray(0, words.position)), reading);
  const values = size === 2 ? new Uint16Array(count) : new Uint8Array(count);
  for (let i = 0; i < count; i++) values[i] = words.integer('a sample', 256 ** size - 1);
  if (words.hasNext()) reading.leaveOut('the text after its last sample');
  const picture = () => interleaved(bytesOf(values), { ...frame, order: 'little' }, channels);
  return { count: 1, form: formOf(frame, channels), picture, end: file.size };
}

export function writePgm({ width, height, data }: DepthMap): Uint8Array<ArrayBuffer> {
  const maxValue = 256 ** data.BYTES_PER_ELEMENT - 1;
  const samples = bytesInOrder(data, 'big');
  // Few maps need the comment, and the simplest readers take none.
  const comment = maxValue > 255 && looksLittleEndian(samples, 2, maxValue) ? BIG_ENDIAN_COMMENT : '';
  return joinBytes([textBytes(`P5\n${comment}${width} ${height}\n${maxValue}\n`), samples]);
}

/** PFM's rows run from the bottom up. */
const upward = (rowBytes: number, height: number) => ({ start: (height - 1) * rowBytes, rowStep: -rowBytes });

export async function openPfm(file: FileView, reading: Reading): Promise<Stack> {
  const { channels, width, height, scaleText, ...header } = await readHeader(file, (words) => {
    const channels = utf8(words.next()) === 'PF' ? 3 : 1;
    const [width, height] = [words.integer('its width'), words.integer('its height')];
    checkClaim(words.file, width, height, reading.options.maxPixels);
    return { channels, width, height, scaleText: utf8(words.next().subarray(0, 64)) };
  });
  // Its sign is the byte order. C's printf writes a decimal comma in some locales.
  const scale = Number(scaleText.replace(',', '.'));
  if (!scale) throw damaged(file.name, `its scale is ${quote(scaleText)}, which gives no byte order`);
  if (Math.abs(scale) !== 1) reading.leaveOut(`its scale of ${Math.abs(scale)}, which is not applied`);
  const rowBytes = 4 * channels * width;
  const { start, end } = await locateSamples(file, header.end, rowBytes * height);
  accountForComments(header.text, reading);
  const layout = {
    width,
    height,
    type: 'f32',
    order: scale < 0 ? 'little' : 'big',
    ...upward(rowBytes, height),
  } as const;
  const picture = async () => interleaved(await file.read(start, rowBytes * height), layout, channels);
  return { count: 1, form: formOf(layout, channels), picture, end };
}

export function writePfm({ width, height, data }: DepthMap): Uint8Array<ArrayBuffer> {
  const flipped = gather(bytesOf(data), { width, height, type: 'f32', order: 'little', ...upward(4 * width, height) });
  return joinBytes([textBytes(`Pf\n${width} ${height}\n-1.0\n`), flipped.bytes]);
}
