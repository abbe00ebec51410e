// NumPy's .npz: a zip archive of .npy files.

import { EdgelError } from '../../errors.js';
import { damaged, quote, unsupported } from '../errors.js';
import type { Reading } from '../reading.js';
import type { Stack } from '../stack.js';
import type { FileView } from '../view.js';
import { zarrRefusal } from '../ways-out.js';
import { readZip, type ZipEntry } from '../zip.js';
import type { NumberArray } from './array.js';
import { type Member, stackOfArchive } from './choose.js';
import { npyArray } from './npy.js';

const isArray = ({ name }: ZipEntry): boolean => name.endsWith('.npy');

/** The entry is opened anew for its values, so that no stream stays open for the arrays that are not chosen. */
async function arrayIn(entry: ZipEntry, file: string): Promise<NumberArray> {
  const { open: _, end, ...header } = await npyArray(await entry.open());
  return {
    ...header,
    async open(frames) {
      if (end !== entry.size) throw damaged(file, `the array ${quote(entry.name)} is not as long as its header says`);
      return (await npyArray(await entry.open())).open(frames);
    },
  };
}

export async function openNpz(file: FileView, reading: Reading): Promise<Stack> {
  const { entries, start, end } = await readZip(file);
  if (entries.some(({ name }) => /(^|\/)(\.zarray|zarr\.json)$/.test(name))) {
    throw unsupported(`${zarrRefusal('FOLDER')}, once it is unzipped`);
  }
  if (!entries.some(isArray)) throw unsupported('The file is a zip archive with no NumPy array in it');
  const members: Member[] = [];
  for (const entry of entries.filter(isArray)) {
    const array = await arrayIn(entry, file.name).catch((error) => {
      if (error instanceof EdgelError && error.code === 'unsupported') return error;
      throw error;
    });
    members.push({ name: entry.name.slice(0, -'.npy'.length), array });
  }
  if (start > 0) reading.leaveOut(`${start} bytes in front of the archive`);
  reading.leaveOutNamed(
    'file',
    entries.filter((entry) => !isArray(entry) && entry.size > 0).map(({ name }) => name),
  );
  return { ...(await stackOfArchive(members, file, reading)), end };
}
