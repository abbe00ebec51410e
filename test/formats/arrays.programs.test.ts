// Stacks and archives as h5py, SciPy, NumPy, tifffile and Pillow write them.

import { expect, test } from 'vitest';
import { openDepth } from '../../build/formats.js';
import { python } from '../support/python.js';
import { readAll, refusal } from './support.js';

const PRELUDE = `
import h5py, scipy.io, tifffile
a = (np.arange(4 * 9 * 11) * 7 % 251).reshape(4, 9, 11)
def hdf5(fill, **options):
    file = io.BytesIO()
    with h5py.File(file, 'w', **options) as opened: fill(opened)
    return file.getvalue()
def dataset(data, libver=None, **options):
    return hdf5(lambda file: file.create_dataset('a/b', data=data, **options), libver=libver)
def zstd(file):
    frames = file.create_dataset('d', a.shape, 'u1', chunks=(1, 9, 11), compression=32015, allow_unknown_filter=True)
    # A Zstandard frame of 99 bytes, in one block that is stored as it is.
    for i in range(4): frames.id.write_direct_chunk((i, 0, 0), bytes.fromhex('28b52ffd 2063 190300') + a[i].astype('u1').tobytes())
def matlab73(data):
    return b'MATLAB 7.3 MAT-file'.ljust(512) + hdf5(lambda file: file.create_dataset('D', data=data.T), userblock_size=512)[512:]
def animation(frames, **options):
    first, *rest = [Image.fromarray(frame.astype('u1')).convert('RGBA') for frame in frames]
    return saved(first.save, 'PNG', save_all=True, append_images=rest, **options)
`;
const frames = [0, 1, 2, 3].map((frame) => Array.from({ length: 99 }, (_, i) => ((99 * frame + i) * 7) % 251));
const make = (...expressions) => python(`${PRELUDE}\nmade += [${expressions.join(',\n')}]`);

test('every layout of a stack gives the same frames', async () => {
  const layouts = [
    ...['u1', '>u2', '<i4', '>i8', 'f2', '>f4', 'f8'].map((type) => `dataset(a.astype('${type}'))`),
    "dataset(a[..., None], chunks=(3, 4, 5, 1), compression='gzip', shuffle=True, fletcher32=True)",
    "dataset(a[None, :, None], chunks=True, compression='lzf', fletcher32=True)",
    "dataset(a, 'latest', chunks=(1, 9, 11), maxshape=(None, 9, 11), compression='lzf', shuffle=True)",
    "dataset(a, 'latest', chunks=(2, 2, 2), maxshape=(None, None, 11), scaleoffset=0)",
    "dataset(a.astype('u2'), chunks=(4, 9, 11), compression='szip')",
    'hdf5(zstd)',
    'dataset(np.stack([a] * 3, 1))',
    "hdf5(lambda file: file.update(depth=a, qpos=np.ones((9, 14)), gone=h5py.SoftLink('/x'), far=h5py.ExternalLink('x.h5', 'x'), note='text'))",
    'hdf5(lambda file: file.update(depth=a), userblock_size=1024)',
    'matlab73(np.moveaxis(a, 0, -1))',
    "saved(scipy.io.savemat, {'D': np.moveaxis(a, 0, -1).astype('f4'), 'K': np.eye(3), 'c': np.array([1, 'x'], object)})",
    "saved(scipy.io.savemat, {'s': {'t': {'D': np.moveaxis(a, 0, -1)[:, :, None]}}}, do_compression=True)",
    'saved(np.save, np.asfortranarray(a[..., None]))',
    'saved(np.savez_compressed, depth=np.asfortranarray(a), names=np.array(["x"]))',
    'saved(np.save, a[:2]) + saved(np.save, a[2:])',
    "saved(tifffile.imwrite, a.astype('f4'), photometric='minisblack', bigtiff=True, byteorder='>', tile=(16, 16))",
    "saved(tifffile.imwrite, a.astype('u2'), photometric='minisblack', truncate=True)",
    "saved(tifffile.imwrite, a.astype('f4'), imagej=True, byteorder='>', truncate=True, metadata={'axes': 'ZYX'})",
    ...[0, 1, 2].map((disposal) => `animation(a, disposal=${disposal}, blend=${disposal % 2})`),
    'animation([a[0] * 0, *a], default_image=True)',
  ];
  for (const [i, file] of make(...layouts).entries()) {
    const { maps } = await readAll(file).catch((error) => expect.fail(`${layouts[i]}: ${error.message}`));
    expect(
      maps.map(({ width, data }) => [width, ...data]),
      layouts[i],
    ).toEqual(frames.map((data) => [11, ...data]));
  }
});

test('a plain stack from tifffile earns no warning', async () => {
  const files = make(
    "saved(tifffile.imwrite, a.astype('u2'), photometric='minisblack')",
    "saved(tifffile.imwrite, a.astype('f4'), imagej=True, metadata={'axes': 'TYX'})",
    "saved(tifffile.imwrite, np.zeros((300, 9, 11), 'u2'), bigtiff=True, truncate=True)",
  );
  for (const file of files) expect((await readAll(file)).said).toBe('');
});

test('a group with an array for each frame is a stack, in the order of their numbers', async () => {
  const [file] = make("hdf5(lambda file: file.update({f'depth/{8 + i}': a[i] for i in range(4)}))");
  await refusal(openDepth(file), 'invalid-argument', /several arrays/);
  expect((await readAll(file, { channel: 'depth' })).maps.map(({ data }) => [...data])).toEqual(frames);
});

test('what would be read as zeros, or not at all, is refused by name', async () => {
  const [virtual, filtered, records, two, bomb] = make(
    "hdf5(lambda file: (layout := h5py.VirtualLayout(a.shape, 'f4'), layout.__setitem__(..., h5py.VirtualSource('other.h5', 'd', a.shape)), file.create_virtual_dataset('v', layout)))",
    "hdf5(lambda file: file.create_dataset('d', a.shape, 'u2', compression=32001, allow_unknown_filter=True))",
    "dataset(np.zeros((9, 11), 'f4,f4'))",
    'hdf5(lambda file: file.update(rgb=a, left_depth=a, right_depth=a))',
    "hdf5(lambda file: file.create_dataset('d', (5000, 256, 256), 'f4', chunks=(5000, 256, 256)))",
  );
  await refusal(openDepth(virtual), 'unsupported', /other files, such as "other.h5"/);
  await refusal(openDepth(filtered), 'unsupported', /filter "32001"/);
  await refusal(openDepth(records), 'unsupported', /records/);
  await refusal(openDepth(two), 'invalid-argument', /"left_depth", "right_depth", "rgb"/);
  await refusal(openDepth(bomb), 'too-large', /chunk/);
});

test('an HDF5 file is read in pieces, and a damaged chunk is noticed', async () => {
  const [file] = make(
    "dataset(np.arange(200 * 100 * 100, dtype='f4').reshape(200, 100, 100), chunks=(1, 50, 100), fletcher32=True)",
  );
  let taken = 0;
  const read = async (offset, length) => {
    taken += length;
    return file.subarray(offset, offset + length);
  };
  file[file.length - 100] ^= 1;
  const { frame } = await openDepth({ size: file.length, read });
  expect((await frame(150)).data[9999]).toBe(1509999);
  expect(taken).toBeLessThan(file.length / 10);
  await refusal(frame(199), 'corrupt');
  expect((await frame(198)).data[0]).toBe(1980000);
  await refusal(openDepth(file.subarray(0, -1)), 'truncated');
});
