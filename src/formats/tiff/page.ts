// The pixels of one TIFF page.

import { COLORS_NOT_DEPTH } from '../channels.js';
import type { Expand } from '../compression/expand.js';
import { checkClaim, checkInflatedSize, damaged, unsupported } from '../errors.js';
import { channelNames, numberedNames, type Picture } from '../stack.js';
import { gather, isStoredType, type Plane, type StoredType, storedAs, storedBytes } from '../stored.js';
import type { FileView } from '../view.js';
import { decodeRow, loadExpander, PREDICTOR, predictorOf, type RowFormat } from './blocks.js';
import { type Extent, FILE, type Page } from './directory.js';

const PHOTOMETRIC = { grey: 1, rgb: 2, palette: 3 };
/** By `sampleFormat`. 4 is "undefined", which readers take as unsigned. */
const NUMBER_KINDS = ['', 'u', 'i', 'f', 'u'];
const SEPARATE_PLANES = 2;
const MAX_CHANNELS = 65535;

/** A page's grid of blocks: tiles, or strips, which are tiles as wide as the page. */
interface Grid {
  width: number;
  height: number;
  type: StoredType;
  channels: number;
  blockWidth: number;
  blockHeight: number;
  row: RowFormat;
  rowBytes: number;
  /** As stored: plane by plane, and row by row. */
  blocks: Extent[];
  /** GDAL's value for holes. */
  noData?: number;
}

/** What turns a page's blocks into planes. */
interface Decoder {
  file: FileView;
  grid: Grid;
  expand: Expand;
}

function storedType(page: Page, bits: number): StoredType {
  const kind = NUMBER_KINDS[page.number('sampleFormat', 1)];
  const isPacked = kind === 'u' && bits % 8 !== 0 && bits < 16;
  const type = `${kind}${isPacked ? 8 * Math.ceil(bits / 8) : bits}`;
  const isUniform = page.numbers('bitsPerSample', MAX_CHANNELS).every((other) => other === bits);
  if (isStoredType(type) && isUniform) return type;
  throw unsupported(`The TIFF file's samples of ${bits} bits are of a kind that cannot be read`);
}

function noDataOf(page: Page): number | undefined {
  const text = page
    .text('gdalNoData')
    .trim()
    .replace(',', '.')
    .replace(/^([+-]?)inf.*/i, '$1Infinity');
  const value = Number.parseFloat(text);
  return Number.isNaN(value) && !/nan/i.test(text) ? undefined : value;
}

export function gridOf(page: Page, maxPixels?: number): Grid {
  if (page.number('photometric', PHOTOMETRIC.grey) > PHOTOMETRIC.palette) throw unsupported(COLORS_NOT_DEPTH);
  const [width, height] = [page.number('width'), page.number('height')];
  checkClaim(FILE, width, height, maxPixels);
  const bits = page.number('bitsPerSample', 1);
  const type = storedType(page, bits);
  const channels = page.number('samplesPerPixel', 1);
  const isTiled = page.has('tileWidth');
  const blockWidth = page.number('tileWidth', width);
  const blockHeight = isTiled ? page.number('tileHeight') : Math.min(page.number('rowsPerStrip', 0) || height, height);
  if (!(channels && blockWidth && blockHeight) || channels > MAX_CHANNELS)
    throw damaged(FILE, 'its layout is impossible');
  const predictor = predictorOf(page);
  if (!Object.values(PREDICTOR).includes(predictor) || (bits % 8 !== 0 && predictor !== PREDICTOR.none)) {
    throw unsupported(`The TIFF file uses predictor ${predictor}, which cannot be read`);
  }
  const planes = page.number('planarConfiguration', 1) === SEPARATE_PLANES ? channels : 1;
  const row = {
    bits,
    channels: channels / planes,
    values: (blockWidth * channels) / planes,
    order: page.tiff.order,
    predictor,
  };
  const rowBytes = Math.ceil((row.values * bits) / 8);
  const count = planes * Math.ceil(width / blockWidth) * Math.ceil(height / blockHeight);
  checkInflatedSize(FILE, count * blockHeight * row.values * storedBytes(type), maxPixels);

  const { size } = page.tiff.file;
  const blocks = page.blocks(count).map(({ offset, length }) => ({
    offset,
    length: length ?? Math.min(size - offset, blockHeight * rowBytes),
  }));
  if (blocks.length < count) throw damaged(FILE, 'it lists too few strips or tiles');
  // Otherwise a small file could have the same bytes decoded without end.
  if (blocks.reduce((sum, { offset, length }) => sum + (offset + length <= size ? length : 0), 0) > size) {
    throw damaged(FILE, 'its strips or tiles overlap');
  }
  return { width, height, type, channels, blockWidth, blockHeight, row, rowBytes, blocks, noData: noDataOf(page) };
}

/** Gives a block's rows. GDAL leaves out a block that is all holes, and gives it an offset and a length of 0. */
async function rowsOf(
  { file, grid, expand }: Decoder,
  { offset, length }: Extent,
  rows: number,
): Promise<(y: number) => Uint8Array> {
  const { row, rowBytes } = grid;
  if (offset === 0 && length === 0) {
    const holes = storedAs(grid.type, new Float64Array(row.values).fill(grid.noData ?? 0));
    return () => holes;
  }
  const block = expand(await file.read(offset, length), grid.blockHeight * rowBytes);
  if (block.length < rows * rowBytes) throw damaged(FILE, 'it has too few pixels');
  return (y) => decodeRow(block.subarray(y * rowBytes, (y + 1) * rowBytes), row);
}

/** All rows of one plane, which holds `row.channels` channels side by side. */
async function decodePlane(decoder: Decoder, plane: number): Promise<Uint8Array> {
  const { width, height, type, channels, blockWidth, blockHeight, row, blocks } = decoder.grid;
  const pixelBytes = row.channels * storedBytes(type);
  const bytes = new Uint8Array(width * height * pixelBytes);
  let index = (plane * blocks.length * row.channels) / channels;
  for (let top = 0; top < height; top += blockHeight) {
    for (let left = 0; left < width; left += blockWidth) {
      const rows = Math.min(blockHeight, height - top);
      const rowAt = await rowsOf(decoder, blocks[index++], rows);
      for (let y = 0; y < rows; y++) {
        bytes.set(rowAt(y).subarray(0, (width - left) * pixelBytes), ((top + y) * width + left) * pixelBytes);
      }
    }
  }
  return bytes;
}

async function readChannels(decoder: Decoder, indices: number[]): Promise<Plane[]> {
  const { width, height, type, channels, row, noData } = decoder.grid;
  const size = storedBytes(type);
  const pixels = row.channels > 1 ? await decodePlane(decoder, 0) : undefined;
  const planes: Plane[] = [];
  for (const i of indices) {
    const { bytes } = pixels
      ? gather(pixels, { width, height, type, order: 'little', start: i * size, columnStep: channels * size })
      : { bytes: await decodePlane(decoder, i) };
    // NaN and the infinities are holes in any case, so naming one of them says that no other value is.
    planes.push({
      width,
      height,
      type,
      bytes,
      invalid: noData === undefined || Number.isFinite(noData) ? noData : null,
    });
  }
  return planes;
}

/** The colour map lists all reds, all greens and all blues: in 16 bits, or from some writers in 8. */
function paletteOf(page: Page, decoder: Decoder): Picture {
  const { channels } = decoder.grid;
  const { bits } = decoder.grid.row;
  const colorMap = page.numbers('colorMap', 3 * 256);
  if (bits > 8 || colorMap.length !== 3 << bits || channels > 2)
    throw unsupported('The TIFF file has a palette that cannot be read');
  const shift = colorMap.some((entry) => entry > 255) ? 8 : 0;
  async function read(colors: number[]): Promise<Plane[]> {
    const [{ width, height, bytes: indices }, alpha] = await readChannels(decoder, [0, 1].slice(0, channels));
    const lookUp = (color: number) => indices.map((index) => colorMap[(color << bits) + index] >> shift);
    return colors.map((color) => (color === 3 ? alpha : { width, height, type: 'u8', bytes: lookUp(color) }));
  }
  return { names: channelNames(2 + channels), read };
}

export async function pictureOf(page: Page, grid: Grid): Promise<Picture> {
  const { blockWidth: width, blockHeight: height, type, row, noData } = grid;
  // As libtiff does, NaN stands for what LERC's mask leaves out of floats.
  const hole = type.startsWith('f') ? Number.NaN : (noData ?? 0);
  const expand = await loadExpander(page, { width, height, type, channels: row.channels, hole });
  const decoder = { file: page.tiff.file, grid, expand };
  const photometric = page.number('photometric', PHOTOMETRIC.grey);
  if (photometric === PHOTOMETRIC.palette) return paletteOf(page, decoder);
  // Grey pages with several samples are bands, unless the second is alpha.
  const isPicture = photometric === PHOTOMETRIC.rgb || grid.channels === 1 || page.number('extraSamples', 0) > 0;
  return {
    names: (isPicture ? channelNames : numberedNames)(grid.channels),
    read: (indices) => readChannels(decoder, indices),
  };
}
