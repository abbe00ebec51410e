// Reads the arrays of an HDF5 file, which is also what MATLAB's version 7.3 writes.

import type { Metadata } from '#kernels/vendor/hdf5';
import { EdgelError } from '../../errors.js';
import { type NumberArray, product, type ReadFrame } from '../arrays/array.js';
import { type Member, notNumbers, stackOfArchive } from '../arrays/choose.js';
import { inSlabs } from '../arrays/linear.js';
import { MATLAB_MAGIC } from '../arrays/matlab.js';
import { hasMagic } from '../cursor.js';
import { checkInflatedSize, inflatedLimit, quote, unsupported } from '../errors.js';
import type { Reading } from '../reading.js';
import type { Stack } from '../stack.js';
import { isStoredType, type StoredType } from '../stored.js';
import type { FileView } from '../view.js';
import { hasFilter } from './filters.js';
import { type Emscripten, type Hdf5Call, hdf5Caller } from './library.js';

const MAGIC = '\x89HDF\r\n\x1a\n';
/** A user's block of one of these lengths may come first. */
const STARTS = [0, 512, 1024, 2048, 4096, 8192];
const CLASS = { integer: 0, float: 1, enumeration: 8 };
const OTHER_CLASSES: Record<number, string | undefined> = {
  3: 'text',
  6: 'records',
  7: 'references',
  9: 'lists of varying length',
};
const FLETCHER_32 = 3;
/** Links can make a group hold itself. */
const MAX = { nesting: 16, members: 2 ** 18 };
/** Links are looked up so many to a call. */
const BATCH = 32;
/** What one call reads of a slab, short of a whole row of chunks. */
const BAND_BYTES = 2 ** 22;
/** Those of MATLAB, PyTables and netCDF that only say what an array is. */
const IDLE_ATTRIBUTE = /^(MATLAB_|H5PATH$|CLASS$|VERSION$|TITLE$|FLAVOR$|PYTABLES_|_Netcdf|_NCProperties$)/;

const startOf = (head: Uint8Array): number | undefined => STARTS.find((start) => hasMagic(head, MAGIC, start));

export const isHdf5 = (head: Uint8Array): boolean => startOf(head) !== undefined;

interface Hdf5 {
  file: FileView;
  call: Hdf5Call;
  reading: Reading;
  isMatlab: boolean;
}

interface Dataset extends Metadata {
  path: string;
  shape: number[];
}

function typeOf({ type: kind, signed, size }: Metadata): StoredType | undefined {
  const type = `${kind === CLASS.float ? 'f' : signed ? 'i' : 'u'}${8 * size}`;
  return Object.values(CLASS).includes(kind) && isStoredType(type) ? type : undefined;
}

/** Reads a box of the dataset, as little-endian values. */
function readBox(
  library: Emscripten,
  id: bigint,
  { path, size }: Dataset,
  start: number[],
  lengths: number[],
): Uint8Array {
  const length = product(lengths) * size;
  const pointer = library._malloc(length);
  if (pointer === 0) throw new EdgelError('too-large', `There is no memory for ${length} bytes of HDF5`);
  library.get_dataset_data(
    id,
    path,
    lengths.map(BigInt),
    start.map(BigInt),
    start.map(() => 1n),
    BigInt(pointer),
  );
  const bytes = library.HEAPU8.slice(pointer, pointer + length);
  library._free(pointer);
  return bytes;
}

/** Refuses what the library would fail on or fill with zeros. Returns the size of a chunk as its last filter gives it. */
async function checkStorage({ file, call, reading }: Hdf5, dataset: Dataset): Promise<number> {
  const { path, chunks, size, virtual_sources: sources } = dataset;
  if (sources?.some(({ file_name }) => file_name !== '.')) {
    throw unsupported(
      `The array ${quote(path)} is virtual: its values are in other files, such as ${quote(sources[0].file_name)}`,
    );
  }
  const filters = await call((library, id) => library.get_dataset_filters(id, path));
  const unknown = filters.find(({ id }) => !hasFilter(id));
  if (unknown) {
    throw unsupported(
      `The array ${quote(path)} uses the filter ${quote(unknown.name || `${unknown.id}`)}, which cannot be read. ` +
        'Save it with gzip, LZF, Zstandard or no compression',
    );
  }
  const chunkBytes = product(chunks ?? []) * size;
  checkInflatedSize(`${file.name}'s chunk`, chunkBytes, reading.options.maxPixels);
  // A checksum that is added before the compression comes out of it.
  return chunkBytes + (filters.slice(0, -1).some(({ id }) => id === FLETCHER_32) ? 4 : 0);
}

/**
 * A chunk may span many frames, and is inflated whole for any of them. So a slab of as many frames is read at once, as
 * far as memory allows, in bands of whole chunks. `axis` is that of the frames, and those in front of it have length 1.
 */
async function openFrames(
  hdf5: Hdf5,
  dataset: Dataset,
  axis: number | undefined,
  frameBytes: number,
): Promise<ReadFrame> {
  const { shape, chunks } = dataset;
  const chunkBytes = await checkStorage(hdf5, dataset);
  const count = axis === undefined ? 1 : shape[axis];
  const spanned = axis === undefined ? 1 : Math.min(chunks?.[axis] ?? 1, count);
  const passes = Math.ceil((spanned * frameBytes) / (inflatedLimit(hdf5.reading.options.maxPixels) / 4));
  const slabFrames = Math.max(1, Math.floor(spanned / passes));
  const bandAxis = Math.max(
    0,
    shape.findIndex((length, i) => length > 1 && i !== axis),
  );
  const lineBytes = frameBytes / shape[bandAxis];
  const chunkLines = chunks?.[bandAxis] || 1;
  const bandLines = chunkLines * Math.ceil(BAND_BYTES / (chunkLines * lineBytes * spanned));
  return inSlabs(slabFrames, frameBytes, async (first) => {
    const frames = Math.min(slabFrames, count - first);
    const slab = new Uint8Array(frames * frameBytes);
    for (let line = 0; line < shape[bandAxis]; line += bandLines) {
      const lines = Math.min(bandLines, shape[bandAxis] - line);
      const start = shape.map((_, i) => (i === axis ? first : i === bandAxis ? line : 0));
      const lengths = shape.map((length, i) => (i === axis ? frames : i === bandAxis ? lines : length));
      const band = await hdf5.call((library, id) => readBox(library, id, dataset, start, lengths), chunkBytes);
      for (let frame = 0, length = lines * lineBytes; frame < frames; frame++) {
        slab.set(band.subarray(frame * length, (frame + 1) * length), frame * frameBytes + line * lineBytes);
      }
    }
    return slab;
  });
}

/** Those of the dataset and of the groups around it, which may hold a unit or a camera. */
async function accountForAttributes({ call, reading }: Hdf5, path: string): Promise<void> {
  const steps = path.split('/');
  const owners = steps.map((_, i) => steps.slice(0, i + 1).join('/') || '/');
  const names = await call((library, id) => owners.flatMap((owner) => library.get_attribute_names(id, owner) ?? []));
  reading.leaveOutNamed(
    'attribute',
    [...new Set(names)].filter((name) => !IDLE_ATTRIBUTE.test(name)),
  );
}

function arrayOf(hdf5: Hdf5, dataset: Dataset): Member['array'] {
  const { isMatlab } = hdf5;
  const type = typeOf(dataset);
  if (!type) return notNumbers(dataset.path.slice(1), OTHER_CLASSES[dataset.type] ?? 'another type');
  // MATLAB writes its column-major arrays as they are, so HDF5 sees their axes in reverse.
  const open: NumberArray['open'] = async ({ axis, frameBytes }) => {
    await accountForAttributes(hdf5, dataset.path);
    return openFrames(
      hdf5,
      dataset,
      isMatlab && axis !== undefined ? dataset.shape.length - 1 - axis : axis,
      frameBytes,
    );
  };
  const shape = isMatlab ? dataset.shape.toReversed() : dataset.shape;
  return { shape, type, order: 'little', isColumnMajor: isMatlab, isMatlab, open };
}

/** What a link leads to. */
function follow(library: Emscripten, id: bigint, path: string): Dataset | 'group' | 'elsewhere' {
  if (library.get_external_link(id, path).filename !== undefined) return 'elsewhere';
  const kind = library.get_type(id, path);
  if (kind === library.H5G_GROUP) return 'group';
  if (kind !== library.H5G_DATASET) return 'elsewhere';
  const metadata = library.get_dataset_metadata(id, path);
  return { ...metadata, path, shape: metadata?.shape ?? [] };
}

async function listMembers(hdf5: Hdf5): Promise<Member[]> {
  const members: Member[] = [];
  let links = 0;
  async function visit(group: string, depth: number): Promise<void> {
    const names = await hdf5.call((library, id) => library.get_names(id, group || '/', false));
    links += names.length;
    if (links > MAX.members) throw new EdgelError('too-large', `The ${hdf5.file.name} has over ${MAX.members} members`);
    // MATLAB keeps the contents of cells and objects in groups such as "#refs#".
    const paths = names.filter((name) => !(hdf5.isMatlab && name.startsWith('#'))).map((name) => `${group}/${name}`);
    for (let at = 0; at < paths.length; at += BATCH) {
      const batch = paths.slice(at, at + BATCH);
      const targets = await hdf5.call((library, id) => batch.map((path) => follow(library, id, path)));
      for (const [i, target] of targets.entries()) {
        const name = batch[i].slice(1);
        if (target === 'group' && depth < MAX.nesting) await visit(batch[i], depth + 1);
        else if (typeof target === 'string') members.push({ name, array: notNumbers(name, 'a link or a type') });
        else members.push({ name, array: arrayOf(hdf5, target) });
      }
    }
  }
  await visit('', 0);
  return members;
}

/** The superblock records where the file ends. */
async function endOf(file: FileView, start: number): Promise<number> {
  const block = await file.cursor(start + MAGIC.length, 48);
  const version = block.u8();
  const offsetBytes = block.at(version < 2 ? 5 : 1).u8();
  const addresses = block.at(version < 2 ? 16 + 4 * version : 4);
  const [base, , end] = [0, 1, 2].map(() => addresses.uint(offsetBytes));
  return end - base + start;
}

export async function openHdf5(view: FileView, reading: Reading): Promise<Stack> {
  const head = await view.upTo(0, STARTS[STARTS.length - 1] + MAGIC.length);
  const start = startOf(head) ?? 0;
  const isMatlab = hasMagic(head, MATLAB_MAGIC);
  const file = isMatlab ? view.named('MATLAB file') : view;
  if (start > 0 && !isMatlab) reading.leaveOut(`the user's block of ${start} bytes at its start`);
  const members = await listMembers({ file, call: hdf5Caller(file, reading.options.maxPixels), reading, isMatlab });
  return { ...(await stackOfArchive(members, file, reading)), end: await endOf(file, start) };
}
