// Reads TIFF and BigTIFF. The reader is our own, since it must bound what it inflates and keep floats bit for bit.

import { damaged } from '../errors.js';
import { indexOfName, mustChoose, type Reading } from '../reading.js';
import { endedBy, formOf, numberedNames, type Stack } from '../stack.js';
import type { FileView } from '../view.js';
import { type Extent, FILE, Page, pagesOf, readTiffHeader, type Tiff } from './directory.js';
import { accountForTags, describedFrames } from './meaning.js';
import { gridOf, pictureOf } from './page.js';

export const TIFF_MAGICS = ['II*\0', 'MM\0*', 'II+\0', 'MM\0+'];

/** The bits of `subfileType`. */
const SUBFILE = { overview: 1, mask: 4 };
/** Writers align what they write and leave room to edit it, by up to so many bytes a file and so many a range. */
const SLACK = { file: 4096, extent: 64 };
/** GDAL ends a file with a copy of its last 4 bytes, and tifffile with 16 bytes of values that it came to share. */
const TRAILERS = [4, 16];

interface Listing {
  /** The full-size pages. Pages of one `kind` are frames of a stack. */
  pages: { offset: number; kind: string }[];
  /** The end of the last range that a page points to, and how many bytes the ranges explain. */
  end: number;
  explained: number;
  /** What ended the listing early. */
  error?: unknown;
}

const kindOf = (page: Page): string =>
  (['width', 'height', 'bitsPerSample', 'sampleFormat', 'samplesPerPixel'] as const)
    .map((tag) => page.number(tag, 1))
    .join();

function note(listing: Listing, { offset, length }: Extent): void {
  listing.end = Math.max(listing.end, offset + length);
  listing.explained += length + SLACK.extent;
}

async function listPages(tiff: Tiff, reading: Reading): Promise<Listing> {
  const listing: Listing = { pages: [], end: 0, explained: SLACK.file };
  try {
    for await (const { page, offset } of pagesOf(tiff)) {
      for (const extent of page.extents) note(listing, extent);
      for (const { offset, length = tiff.file.size - offset } of page.blocks()) note(listing, { offset, length });
      const subfile = page.number('subfileType', 0);
      if (subfile & SUBFILE.mask) reading.leaveOut('its mask of valid pixels');
      else if (subfile & SUBFILE.overview) reading.leaveOut('its overviews or thumbnails');
      else listing.pages.push({ offset, kind: kindOf(page) });
    }
  } catch (error) {
    listing.error = error;
  }
  if (listing.pages.length === 0) throw listing.error ?? damaged(FILE, 'it has no image');
  return listing;
}

/** Pages that differ in size or type are no stack, so one has to be chosen. */
function choosePages({ pages }: Listing, reading: Reading): Listing['pages'] {
  if (pages.every(({ kind }) => kind === pages[0].kind)) return pages;
  const names = numberedNames(pages.length);
  const index = reading.take((name) => indexOfName(names, name)) ?? mustChoose('page', names, reading.wanted);
  reading.leaveOut(`all but one of its ${pages.length} pages`);
  return [pages[index]];
}

export async function openTiff(file: FileView, reading: Reading): Promise<Stack> {
  const { maxPixels } = reading.options;
  const tiff = await readTiffHeader(file);
  const listing = await listPages(tiff, reading);
  const pages = choosePages(listing, reading);
  const first = await Page.at(tiff, pages[0].offset);
  const grid = gridOf(first, maxPixels);
  const described = describedFrames(first, grid.width * grid.height * grid.channels);
  const [{ offset: start }] = grid.blocks;
  const frameBytes = grid.blocks.reduce((sum, { length }) => sum + length, 0);
  const isRun = listing.pages.length === 1 && described > 1 && first.number('compression', 1) === 1 && frameBytes > 0;
  if (isRun) note(listing, { offset: start + frameBytes, length: (described - 1) * frameBytes });
  else if (described > listing.pages.length) {
    reading.warn(`The TIFF file's description counts ${described} images, but it has ${listing.pages.length}`);
  }
  const unexplained = Math.min(listing.end, file.size) - listing.explained;
  if (unexplained > 0) reading.leaveOut(`over ${unexplained} bytes that no page points to`);

  async function picture(index: number) {
    const page = isRun || index === 0 ? first : await Page.at(tiff, pages[index].offset);
    accountForTags(page, reading);
    const own = page === first ? grid : gridOf(page, maxPixels);
    const shift = isRun ? index * frameBytes : 0;
    return pictureOf(page, {
      ...own,
      blocks: own.blocks.map(({ offset, length }) => ({ offset: offset + shift, length })),
    });
  }
  const end = TRAILERS.includes(file.size - listing.end) ? file.size : listing.end;
  const count = isRun ? described : pages.length;
  const stack = {
    count,
    form: formOf(grid, grid.channels),
    picture,
    end,
    hasPages: true,
    passesForOne: isRun,
  };
  if (!listing.error) return stack;
  if (listing.pages.length > pages.length) throw listing.error;
  return endedBy(listing.error, stack, file.size);
}
