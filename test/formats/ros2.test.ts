// ROS 2 as it is recorded: SQLite, splits, compression, and the messages of other recorders.

import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test, vi } from 'vitest';
import { isRecording, openRecording, writeDepth } from '../../build/formats.js';
import { asZstd, realsense, transported, withCameras, writeDb3, writeFoxglove } from './bags.js';
import { cameraInfo, image, writeMcap } from './mcap.js';
import { recordedFrame } from './pattern.js';
import { bytesOf, collect, refusal } from './support.js';

const recorded = (...numbers) => numbers.map((number) => ({ ...recordedFrame(number), metersPerUnit: 0.001 }));
const three = recorded(0, 1, 2);
const tiny = { width: 2, height: 2, data: Uint16Array.of(1, 2, 3, 4) };
const saved = (name) => readFileSync(new URL(`recordings/${name}`, import.meta.url));

/** The frames up to any error. */
async function read(file, { topic, ...options } = {}) {
  const [frames, warnings] = [[], []];
  const recording = await openRecording(await file, { onWarning: (message) => warnings.push(message), ...options });
  try {
    for await (const frame of recording.frames(topic)) frames.push(frame);
    return { frames, warnings };
  } catch (error) {
    return { frames, warnings, error };
  }
}

describe('SQLite', () => {
  test.each([512, 4096, 65536])('a bag with pages of %i bytes gives its frames', async (pageBytes) => {
    const file = Uint8Array.from(await writeDb3(withCameras(three), { pageBytes })).buffer;
    expect(isRecording(file)).toBe(true);
    expect(await read(file)).toEqual({ frames: three, warnings: [] });
  });

  test('frames come in the order of their times, not of their rows', async () => {
    const entries = withCameras(three).map((entry, time) => ({ ...entry, time }));
    expect((await read(writeDb3(entries.toReversed()))).frames).toEqual(three);
  });

  test('it is read in pieces, and the pixels of other topics are not', async () => {
    const [depth, color] = [400, 1000].map((side) => ({
      width: side,
      height: side,
      data: new Uint16Array(side * side).fill(7),
    }));
    const entries = Array(10).fill([image('/depth', depth), image('/color', color, { encoding: 'yuyv' })]);
    const file = await writeDb3(entries.flat(), { pageBytes: 4096 });
    const lengths = [];
    const source = {
      size: file.length,
      read: async (offset, length) => lengths.push(length) && file.subarray(offset, offset + length),
    };
    const logged = vi.spyOn(console, 'warn');
    const { frames } = await read(source);
    expect(logged).not.toHaveBeenCalled();
    expect(frames.map(({ data }) => bytesOf(data).equals(bytesOf(depth.data)))).toEqual(Array(10).fill(true));
    expect(lengths.reduce((sum, length) => sum + length)).toBeLessThan(file.length / 2);
  });

  test('two bags can be read at once', async () => {
    const lists = [three, recorded(5, 6)];
    const results = await Promise.all(lists.map((frames) => read(writeDb3(withCameras(frames)))));
    expect(results.map(({ frames }) => frames)).toEqual(lists);
  });

  test('one that is cut short gives its first frames, and says so', async () => {
    const all = recorded(...Array(20).keys());
    const file = await writeDb3(withCameras(all), { pageBytes: 4096 });
    const { frames, warnings, error } = await read(file.subarray(0, file.length / 2));
    expect(frames.length).toBeGreaterThan(4);
    expect([frames, warnings[0], error]).toEqual([
      all.slice(0, frames.length),
      expect.stringMatching(/cut short/),
      undefined,
    ]);
    expect((await read(file.subarray(0, file.length / 2), { onWarning: undefined })).error.code).toBe('truncated');
  });

  test("another database is refused, and no SQL of the file's own is run", async () => {
    const endless = 'WITH RECURSIVE m(id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM m) SELECT * FROM m';
    for (const afterwards of ['DROP TABLE topics', `DROP TABLE messages; CREATE VIEW messages AS ${endless}`]) {
      await refusal(openRecording(await writeDb3([], { afterwards })), 'unsupported', /not a ROS 2 bag/);
    }
  });

  test("the source's own errors come through unchanged", async () => {
    const [file, failure] = [await writeDb3(withCameras(three)), new Error('disk on fire')];
    const read = (offset, length) => (length > 100 ? Promise.reject(failure) : file.subarray(offset, offset + length));
    await expect(openRecording({ size: file.length, read })).rejects.toBe(failure);
  });
});

describe('compression and splits', () => {
  test.each(['file.db3.zstd', 'messages.db3'])('%s is unpacked', async (name) => {
    expect(await read(saved(name))).toEqual({ frames: three, warnings: [] });
  });

  test('a file that unpacks to more than the limit is refused first', async () => {
    const runs = Buffer.from(`28b52ffd0058${'02001000'.repeat(300)}03001000`, 'hex');
    await refusal(openRecording(runs, { maxPixels: 100 }), 'too-large');
  });

  test('splits in any container are one recording, and the first one has the camera for all', async () => {
    const [first, ...later] = three.map((frame, i) => withCameras([frame]).slice(i === 0 ? 0 : 1));
    const files = [await writeDb3(first), asZstd(await writeMcap(later[0])), await writeMcap(later[1])];
    expect(await read(files)).toEqual({ frames: three, warnings: [] });
  });

  test('a bad split is an error after the frames of the others', async () => {
    const [first, last] = await Promise.all(recorded(0, 2).map((frame) => writeDb3(withCameras([frame]))));
    expect(await read([first, Buffer.alloc(0), last])).toMatchObject({
      frames: recorded(0, 2),
      error: { message: expect.stringMatching(/file 2 of 3/) },
    });
  });

  test('so is a damaged chunk of an MCAP file', async () => {
    const file = Buffer.from(await writeMcap(withCameras(three), { chunkSize: 1 }));
    file[file.indexOf(bytesOf(three[1].data))] ^= 1;
    expect(await read(file)).toMatchObject({ frames: recorded(0, 2), error: { code: 'corrupt' } });
  });
});

describe('bad messages', () => {
  const bad = [
    image('/depth/image_raw', { width: 0, height: 0, data: new Uint16Array() }, { encoding: '' }),
    image('/depth/image_raw', tiny, { height: 9 }),
    { topic: '/depth/image_raw', type: 'Image', message: Uint8Array.of(0, 1, 0) },
  ];

  test.each([0, 3, 6])('at place %i, each costs one frame and is told of', async (at) => {
    for (const entry of bad) {
      const { frames, warnings } = await read(writeDb3(withCameras(three).toSpliced(at, 0, entry)));
      expect([frames, warnings]).toEqual([three, [expect.stringMatching(/frame \d of .*skipped/)]]);
    }
  });

  test('many are counted', async () => {
    const { warnings } = await read(writeMcap([...bad, ...bad, image('/depth/image_raw', tiny)]));
    expect(warnings.slice(3)).toEqual([expect.stringMatching(/6 of the 7 frames/)]);
  });

  test('with no one to tell, one is an error after the last frame', async () => {
    const result = await read(writeMcap([bad[0], ...withCameras(three)]), { onWarning: undefined });
    expect(result).toMatchObject({ frames: three, error: { code: 'corrupt' } });
  });

  test('bad camera info costs no frame', async () => {
    const entry = { topic: '/depth/camera_info', type: 'CameraInfo', message: Uint8Array.of(0, 1, 0, 0) };
    const result = await read(writeMcap([entry, ...withCameras(three)]));
    expect(result).toEqual({
      frames: three,
      warnings: [expect.stringMatching(/bad message on "\/depth\/camera_info"/)],
    });
  });
});

test('the topics that are left out are named, images first', async () => {
  const { warnings } = await read(
    writeMcap([image('/z_color', tiny, { encoding: 'rgb8' }), cameraInfo('/a/b', tiny), ...withCameras(three)]),
  );
  expect(warnings).toEqual([expect.stringMatching(/left out: "\/z_color", "\/a\/b"$/)]);
});

describe('the RealSense SDK', () => {
  test.each([writeDb3, writeMcap])("gives its sensor's unit and its stream's camera", async (write) => {
    const frames = [0, 1].map(recordedFrame);
    expect((await read(write(realsense(frames)))).frames).toEqual(
      frames.map((frame) => ({ ...frame, metersPerUnit: 0.0001 })),
    );
  });

  test("a frame's own unit goes before the sensor's", async () => {
    const frames = [0.001, 0.00025, 0.00005].map((metersPerUnit, i) => ({ ...recordedFrame(i), metersPerUnit }));
    expect((await read(writeDb3(realsense(frames)))).frames).toEqual(frames);
  });

  test('a missing unit is told of', async () => {
    const { warnings } = await read(writeDb3(realsense([recordedFrame(0)]).slice(1)));
    expect(warnings).toContainEqual(expect.stringMatching(/unit is not in the recording/));
  });
});

describe('encodings', () => {
  const firstFrame = async (entry) => (await collect((await openRecording(await writeMcap([entry]))).frames()))[0];
  const millimeters = { ...tiny, metersPerUnit: 0.001, timestamp: 1000n };
  const compressed = async (format, map, file) => ({
    topic: '/depth/compressed',
    type: 'CompressedImage',
    message: { format, data: await writeDepth(map, file) },
  });

  test.each(['z16', 'Z16', '16uc1', '16U'])('%s is 16UC1', async (encoding) => {
    expect(await firstFrame(image('/range', tiny, { encoding }))).toEqual(millimeters);
  });

  test('signed values have one type, whether or not a frame has negative ones', async () => {
    for (const values of [
      [-1, 2, 3, 4],
      [1, 2, 3, 4],
    ]) {
      const entry = image('/depth', { ...tiny, data: Int16Array.from(values) }, { encoding: '16SC1' });
      expect(await firstFrame(entry)).toEqual({ ...tiny, data: Float32Array.from(values), timestamp: 1000n });
    }
  });

  test.each([
    ['png', 'png'],
    ['tif', 'tiff'],
    ['16UC1; tiff compressed', 'tiff'],
    ['mono16; png compressed mono16', 'png'],
    ['16UC1; compressedDepth', 'png'],
  ])('the format %j may hold a %s', async (format, file) => {
    expect(await firstFrame(await compressed(format, tiny, file))).toEqual(millimeters);
  });

  test('a picture of 8 bits is not depth', async () => {
    const entry = await compressed('png', { ...tiny, data: Uint8Array.of(1, 2, 3, 4) }, 'png');
    await refusal(firstFrame(entry), 'invalid-argument', /no depth topic/);
  });

  test.each([asZstd, gzipSync])('the zstd transport is undone', async (pack) => {
    expect(await firstFrame(transported('/depth/zstd', tiny, pack))).toEqual(millimeters);
  });

  test("Foxglove's images are read in Protobuf, and named otherwise", async () => {
    expect(await read(writeFoxglove(three))).toEqual({ frames: three, warnings: [] });
    expect((await read(writeFoxglove(three, 'json'))).error.message).toMatch(/"foxglove.RawImage" in "json"/);
  });
});

test.each([
  ['image_raw', 5, /distortion/],
  ['image', 5, /distortion/],
  ['image_unrectified', 5, /distortion/],
  ['image_rect_raw', 7, /^$/],
  ['image_rect', 7, /^$/],
  ['range', 7, /K and a P that differ/],
])('the topic %s takes the focal length %i', async (leaf, fx, warning) => {
  const lens = { ...tiny, camera: { fx: 5, fy: 5, cx: 1, cy: 1 } };
  const info = cameraInfo('/direct/camera_info', lens, { d: [0.1], p: [7, 0, 1, 0, 0, 7, 1, 0, 0, 0, 1, 0] });
  const { frames, warnings } = await read(writeMcap([info, image(`/direct/${leaf}`, tiny)]));
  expect([frames[0].camera.fx, warnings.join()]).toEqual([fx, expect.stringMatching(warning)]);
});
