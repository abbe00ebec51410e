import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { encodeCompressedDepth, isRecording, openRecording } from '../../build/formats.js';
import { corpusBytes, corpusJson, corpusTest } from '../support/corpus.js';
import { cameraInfo, image, writeMcap } from './mcap.js';
import { recordedFrame } from './pattern.js';
import { collect, fixture, fixtureNames, hex, latin1, refusal } from './support.js';

const recorded = (metersPerUnit) => [0, 1, 2].map((index) => ({ ...recordedFrame(index), metersPerUnit }));
const tiny = { width: 2, height: 2, data: Uint16Array.of(1, 2, 3, 4) };
const lens = (fx) => ({ ...tiny, camera: { fx, fy: 8, cx: 1, cy: 2 } });

async function framesOf(file, { topic, ...options } = {}) {
  const recording = await openRecording(Array.isArray(file) ? await writeMcap(file) : file, options);
  return collect(recording.frames(topic));
}

describe('containers', () => {
  test.each(fixtureNames(/\.(mcap|bag)$/))('%s gives its frames with time, unit and camera', async (name) => {
    expect(isRecording(fixture(name).subarray(0, 16))).toBe(true);
    expect(await framesOf(fixture(name))).toEqual(recorded(name.endsWith('bag') ? 0.0002 : 0.001));
  });

  test('a Blob is read like bytes', async () => {
    expect(await framesOf(new Blob([fixture('zstd.mcap')]))).toEqual(recorded(0.001));
  });

  test.each([
    { useChunks: false },
    { useChunkIndex: false },
    { useMessageIndex: false },
    { useStatistics: false },
    { repeatChannels: false },
    { repeatSchemas: false },
  ])('an MCAP file written with %j is read whole', async (options) => {
    const entries = recorded().flatMap((frame) => [cameraInfo('/camera_info', frame), image('/depth', frame)]);
    expect(await framesOf(await writeMcap(entries, options))).toEqual(recorded(0.001));
  });

  test('an MCAP file that is cut short gives its whole chunks, with a warning', async () => {
    const warnings = [];
    const file = await writeMcap(
      recorded().map((frame) => image('/depth', frame)),
      { chunkSize: 1 },
    );
    const cut = file.subarray(0, Buffer.from(file).lastIndexOf('16UC1'));
    const frames = await framesOf(cut, { onWarning: (message) => warnings.push(message) });
    expect(frames.map(({ data }) => data)).toEqual([recordedFrame(0).data, recordedFrame(1).data]);
    expect(warnings).toEqual([expect.stringMatching(/cut short/)]);
  });

  test.each(['none.mcap', 'zstd.mcap', 'lz4.mcap', 'lz4.bag', 'bz2.bag'])(
    'a flipped bit in a chunk of %s is noticed',
    (name) => {
      const file = fixture(name);
      file[name.endsWith('bag') ? 4700 : 700] ^= 1;
      return refusal(framesOf(file), 'corrupt');
    },
  );

  test('the frames before the damage are given, in a file whose end was lost to zeros', async () => {
    const entries = recorded().flatMap((frame) => [cameraInfo('/camera_info', frame), image('/depth', frame)]);
    const file = Buffer.from(await writeMcap(entries, { chunkSize: 1 }));
    file.fill(0, file.lastIndexOf('16UC1'));
    const frames = (await openRecording(file)).frames()[Symbol.asyncIterator]();
    expect((await frames.next()).value).toEqual(recorded(0.001)[0]);
    expect((await frames.next()).value).toEqual(recorded(0.001)[1]);
    await refusal(frames.next(), 'corrupt');
  });

  test('a chunk that claims gigabytes is refused before it is unpacked', async () => {
    const file = fixture('lz4.bag');
    file.writeUInt32LE(2 ** 31, file.indexOf('size=') + 5);
    await refusal(framesOf(file), 'too-large');
  });

  test('frames come a chunk at a time, and only when they are asked for', async () => {
    const file = await writeMcap(Array.from({ length: 200 }, (_, i) => image('/depth', recordedFrame(i))));
    let bytesRead = 0;
    const read = (offset, length) => {
      bytesRead += length;
      return file.slice(offset, offset + length);
    };
    const frames = (await openRecording({ size: file.length, read })).frames()[Symbol.asyncIterator]();
    expect((await frames.next()).value.data).toEqual(recordedFrame(0).data);
    expect(bytesRead).toBeLessThan(file.length / 10);
  });

  test("the source's own errors come through unchanged", async () => {
    const [file, failure] = [fixture('none.mcap'), new Error('disk on fire')];
    const read = (offset, length) => (offset > 100 ? Promise.reject(failure) : file.subarray(offset, offset + length));
    await expect(openRecording({ size: file.length, read })).rejects.toBe(failure);
  });

  test('what cannot be read is named, with the way out', async () => {
    await refusal(openRecording(fixture('none.bag').subarray(0, 6000)), 'truncated', /rosbag reindex/);
    await refusal(openRecording(latin1('SQLite format 3\0')), 'truncated', /SQLite bag/);
    await refusal(openRecording(fixture('u16.pgm')), 'unsupported', /neither/);
    await refusal(openRecording({ size: 1 }), 'invalid-argument', /source/);
  });

  corpusTest("a bag of the RealSense SDK's gives its depth, unit and camera", async () => {
    const name = 'realsense-depth-and-colour-lz4.bag';
    const frames = await framesOf(corpusBytes(`formats/${name}`));
    expect(createHash('sha256').update(frames[0].data).digest('hex')).toBe(
      corpusJson('formats/expected.json')[name].depth.sha256,
    );
    expect(frames.map(({ metersPerUnit, camera }) => [metersPerUnit, Math.round(camera.fx)])).toEqual(
      Array(2).fill([0.001, 390]),
    );
  });
});

describe('topics', () => {
  const others = [
    image('/depth_cam/ir/image_raw', tiny),
    image('/color', tiny, { encoding: 'rgb8' }),
    image('/grey', tiny, { encoding: 'mono16' }),
  ];

  test('the only depth topic is taken, among colour and infrared', async () => {
    const recording = await openRecording(await writeMcap([...others, image('/range', tiny), image('/range', tiny)]));
    const range = { name: '/range', type: 'sensor_msgs/msg/Image', messages: 2, isDepth: true };
    expect(recording.topics.filter(({ isDepth }) => isDepth)).toEqual([range]);
    expect((await collect(recording.frames())).length).toBe(2);
    expect((await collect(recording.frames('grey')))[0].data).toEqual(tiny.data);
  });

  test('several depth topics, none, or a wrong name list the choices', async () => {
    const two = [image('/a/depth', tiny), image('/b/depth', tiny)];
    await refusal(framesOf(two), 'invalid-argument', /several depth topics.*"\/a\/depth", "\/b\/depth"/);
    await refusal(framesOf(two, { topic: '/c' }), 'invalid-argument', /"\/c".*"\/a\/depth"/);
    await refusal(framesOf(others), 'invalid-argument', /no depth topic.*"\/color"/);
    await refusal(framesOf(others, { topic: '/color' }), 'unsupported', /rgb8.*colours/);
  });
});

describe('messages', () => {
  test('padded rows and big-endian samples are read, and a missing stamp is the time of recording', async () => {
    const fields = { is_bigendian: 1, step: 6, data: hex('0001 0002 ffff 0003 0004 ffff') };
    expect(await framesOf([image('/depth', tiny, fields)])).toEqual([
      { ...tiny, metersPerUnit: 0.001, timestamp: 1000n },
    ]);
    await refusal(framesOf([image('/depth', tiny, { height: 3 })]), 'corrupt', /2×3.*frame 0 of/);
  });

  test('floats are metres, plain or as compressedDepth', async () => {
    const map = { ...tiny, data: Float32Array.of(1, 2.5, Number.NaN, 0.5) };
    const message = await encodeCompressedDepth(map, { compression: 'rvl' });
    for (const entry of [
      image('/d/image', map),
      { topic: '/d/image/compressedDepth', type: 'CompressedImage', message },
    ]) {
      const [frame] = await framesOf([entry, cameraInfo('/d/camera_info', lens(7))]);
      expect(frame).toEqual({ ...map, metersPerUnit: 1, camera: lens(7).camera, timestamp: 1000n });
    }
  });
});

describe('camera info', () => {
  const focalLengths = async (entries, options) => (await framesOf(entries, options)).map(({ camera }) => camera?.fx);
  const depth = image('/cam/depth/image', tiny, { frame_id: 'optical' });

  test('it is the one beside the topic, else one of the same frame, unless one is chosen', async () => {
    const color = cameraInfo('/cam/camera_info', lens(1), { frame_id: 'color' });
    const sameFrame = cameraInfo('/info', lens(2), { frame_id: 'optical' });
    const all = [color, sameFrame, cameraInfo('/cam/depth/camera_info', lens(3)), depth];
    expect(await focalLengths(all)).toEqual([3]);
    expect(await focalLengths([...all.slice(0, 3), image('/cam/depth', tiny)])).toEqual([3]);
    expect(await focalLengths([color, sameFrame, depth])).toEqual([2]);
    expect(await focalLengths([color, depth])).toEqual([undefined]);
    expect(await focalLengths(all, { cameraTopic: color.topic })).toEqual([1]);
    await refusal(framesOf(all, { cameraTopic: '/nope' }), 'invalid-argument', /"\/nope".*"\/info"/);
  });

  test('each frame has the latest one, and early frames have the first', async () => {
    const [first, second] = [5, 6].map((fx) => cameraInfo('/cam/depth/camera_info', lens(fx)));
    expect(await focalLengths([depth, first, depth, second, depth])).toEqual([5, 5, 6]);
  });

  test('binning and the region of interest apply, and one for another size is left out with a warning', async () => {
    const full = { width: 64, height: 48, camera: { fx: 40, fy: 60, cx: 32, cy: 24 } };
    const window = { binning_x: 2, binning_y: 4, x_offset: 10, y_offset: 4, roi_width: 4, roi_height: 8 };
    const [frame] = await framesOf([cameraInfo('/cam/depth/camera_info', full, window), depth]);
    expect(frame.camera).toEqual({ fx: 20, fy: 15, cx: 11, cy: 5 });
    const warnings = [];
    const options = { onWarning: (message) => warnings.push(message) };
    expect(await focalLengths([cameraInfo('/cam/depth/camera_info', full), depth, depth], options)).toEqual([
      undefined,
      undefined,
    ]);
    expect(warnings).toEqual([expect.stringMatching(/no calibration for 2×2/)]);
  });
});
