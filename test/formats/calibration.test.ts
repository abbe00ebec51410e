import { describe, expect, test } from 'vitest';
import { loadCalibration, readCalibration } from '../../build/formats.js';
import { corpusBytes, corpusTest } from '../support/corpus.js';
import { LAYOUTS } from './calibrations.js';
import { refusal } from './support.js';

const pinhole = { fx: 525.5, fy: 526, cx: 319.5, cy: 239.5 };
const posed = { ...pinhole, rotation: [0, -1, 0, 1, 0, 0, 0, 0, 1], translation: [0.25, 2, -3] };
const K = '525.5 0 319.5\n0 526 239.5\n0 0 1\n';
const size = { width: 640, height: 480 };

const asEditorsSave = (text) => [
  new TextEncoder().encode(text).buffer,
  Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  Buffer.from(`\ufeff${text}`, 'utf16le'),
  Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  Buffer.from(`\n${text.replaceAll('\n', ' \n')}\n\n`),
];

function read(file, options = {}) {
  const warnings = [];
  const text = typeof file === 'string' ? file : JSON.stringify(file);
  return { ...readCalibration(text, { ...options, onWarning: (message) => warnings.push(message) }), warnings };
}

describe('rows and JSON', () => {
  const rows = '# K\n525.5 0 319.5\n0 526 239.5\n0 0 1\n# R t\n0 -1 0 0.25\n1 0 0 2\n0 0 1 -3\n# near, far\n0.5 20';

  test('rows of numbers give the camera and the planes, however they were saved', () => {
    for (const file of [...asEditorsSave(rows), rows.replaceAll('.', ','), rows.replaceAll(' ', ',')]) {
      expect(readCalibration(file)).toEqual({ camera: posed, inverseDepth: { near: 0.5, far: 20 } });
    }
  });

  test.each([
    '525.5, 526, 319.5, 239.5',
    '[[5.255e2 0. 319.5]\n [0. 526. 239.5]\n [0. 0. 1.]]',
    '525.5 0 319.5 0\n0 526 239.5 0\n0 0 1 0\n0 0 0 1',
    `// left camera\n${JSON.stringify(pinhole)}`,
    '{"k": [525.5, 0, 319.5, 0, 526, 239.5, 0, 0, 1], "R": [0, 1, 0, 1, 0, 0, 0, 0, 1]}',
    '{"width": 640, "intrinsic_matrix": [525.5, 0, 0, 0, 526, 0, 319.5, 239.5, 1]}',
  ])('%j gives the intrinsics', (text) => expect(readCalibration(text)).toEqual({ camera: pinhole }));

  test.each([
    { camera: posed },
    {
      K: [
        [525.5, 0, 319.5],
        [0, 526, 239.5],
        [0, 0, 1],
      ],
      R: posed.rotation,
      t: [[0.25], [2], [-3]],
    },
    { intrinsic: pinhole, extrinsic: [0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1, 0, 0.25, 2, -3, 1] },
  ])('%j gives the pose', (json) => expect(readCalibration(JSON.stringify(json))).toEqual({ camera: posed }));

  test('a camera that counts rows upward sees a point in the same pixel after it is turned', async () => {
    const text = '# y up\n500 2 300\n0 400 100\n0 0 1\n0.6 -0.8 0 1\n0.8 0.6 0 2\n0 0 1 3';
    const { fx, fy, cx, cy, skew, rotation: r, translation: t } = readCalibration(text, { height: 480 }).camera;
    // The file puts (5, 10, 7) at (-4, 12, 10) for the camera: column 102.4, and 580 rows up from row 479.
    const [x, y, z] = [0, 1, 2].map((i) => 5 * r[3 * i] - 10 * r[3 * i + 1] + 7 * r[3 * i + 2] + t[i]);
    expect((fx * x + skew * y) / z + cx).toBeCloseTo(102.4);
    expect((fy * y) / z + cy).toBeCloseTo(479 - 580);
    await refusal(() => readCalibration(text), 'invalid-argument', /options.height/);
  });

  corpusTest('the calibrations of Poznan Street and Breakdancers are read', () => {
    expect(readCalibration(corpusBytes('cameras/poznan-street/camera.txt')).camera.cx).toBe(943.23);
    const { camera, inverseDepth } = readCalibration(corpusBytes('cameras/breakdancers-0/camera.txt'), { height: 768 });
    expect([camera.cy, inverseDepth]).toEqual([767 - 395.609, { near: 44, far: 120 }]);
  });
});

describe("other programs' layouts", () => {
  test.each(Object.entries(LAYOUTS))('%s gives the camera, however it was saved', async (_, text) => {
    for (const file of asEditorsSave(text)) expect(readCalibration(file, size).camera).toEqual(pinhole);
    expect((await loadCalibration(text)).camera).toEqual(pinhole);
  });

  test.each([
    `Depth camera 2\n=====\n\n${K}`,
    `Camera 2\n${K}`,
    `Depth 640x480\n${K}`,
    `Exported: 2024-01-31\nK =\n${K}\nEnd of file`,
    `Image size: 640x480\nIntrinsic matrix (3x3):\n${K}Distortion\n0 0`,
    'K = np.array([[525.5, 0, 319.5], [0, 526, 239.5], [0, 0, 1]], dtype=np.float32)',
    'K = [525.5,0,319.5; 0,526,239.5; 0,0,1];',
    '525.5 0 0\n0 526 0\n319.5 239.5 1',
    '525.5 0 319.5 0\n0 526 239.5 0\n0 0 1 0',
    '"525,5",0,"319,5"\n0,526,"239,5"\n0,0,1',
    'fx=525.5, fy=526, cx=319.5, cy=239.5',
    'fx = 525,5\nfy = 526\ncx = 319,5\ncy = 239,5',
    'name,value\nfx,525.5\nfy,526\ncx,319.5\ncy,239.5',
    'My camera;;;\n;;;\nfx (px);cx (px);fy (px);cy (px)\n525,5;319,5;526;239,5',
    'camera,fx,fy,cx,cy\ncolor,1,2,3,4\ndepth,525.5,526,319.5,239.5',
    '{"fx": 525.5, "fy": 526, "cx": 319.5, "cy": 239.5,\n}',
    '# fx cx fy cy\n525.5 319.5 526 239.5',
    '640 480 525.5 526 319.5 239.5',
    '[color]\nfx=1\nfy=1\ncx=1\ncy=1\n[depth]\nfx=525.5\nfy=526\ncx=319.5\ncy=239.5',
    '{"fx": "525.5", "fy": "526", "cx": "319,5", "cy": "239.5", "k": [0, 0, 0], "p": [0, 0]}',
    '{"fl_x": 525.5, "fl_y": 526, "cx": 319.5, "cy": 239.5, "frames": [{"transform_matrix": [1]}]}',
  ])('%j gives the intrinsics', (text) => expect(read(text).camera).toEqual(pinhole));

  test('whole numbers in MATLAB have no decimal commas', () => {
    expect(read('[52,0,24; 0,53,16; 0,0,1]').camera).toEqual({ fx: 52, fy: 53, cx: 24, cy: 16 });
  });

  test('a COLMAP model with one focal length has it twice, and its distortion is told of', () => {
    expect(read('7 SIMPLE_RADIAL 640 480 500 320 240 0.01')).toEqual({
      camera: { fx: 500, fy: 500, cx: 319.5, cy: 239.5 },
      size,
      warnings: [expect.stringMatching(/distortion/)],
    });
  });

  test("camera info's binning and region of interest apply", () => {
    const roi = { x_offset: 10, y_offset: 4, width: 40, height: 8 };
    const info = { ...size, k: [40, 0, 32, 0, 60, 24, 0, 0, 1], binning_x: 2, binning_y: 4, roi };
    expect(read(info)).toMatchObject({ camera: { fx: 20, fy: 15, cx: 11, cy: 5 }, size: { width: 20, height: 2 } });
  });
});

describe('several cameras', () => {
  test('one is picked by name, and a projection gives its place', () => {
    expect(read(LAYOUTS.Middlebury, { camera: 'cam1' }).camera.cx).toBe(330);
    expect(read(LAYOUTS['KITTI odometry'], { camera: 'P1' }).camera).toEqual({ ...pinhole, translation: [-0.5, 0, 0] });
    expect(read(LAYOUTS['ROS calibration'], { camera: 'projection_matrix' }).camera.fx).toBe(500);
  });

  test('what is passed over is told of', () => {
    const stereo = { M1: K, D1: [0.1, 0], M2: K, R: posed.rotation, T: posed.translation };
    expect(read(stereo).warnings.join()).toMatch(/distortion.*pose between/);
    expect(read(LAYOUTS.Middlebury).warnings).toEqual([
      expect.stringMatching(/doffs/),
      expect.stringMatching(/"cam1"/),
    ]);
    expect(read(LAYOUTS['KITTI odometry']).warnings).toEqual([expect.stringMatching(/no pose.*"P0", "P1"/)]);
    expect(read(LAYOUTS['ROS calibration']).warnings.join()).toMatch(/distortion.*"projection_matrix"/);
  });

  test("the file's top level goes before those that it lists, unless one is named for depth", () => {
    const other = { fx: 600, fy: 601, cx: 300, cy: 200 };
    const told = (name) => ({ camera: pinhole, warnings: [expect.stringContaining(`also "${name}"`)] });
    expect(read({ ...pinhole, color: other })).toEqual(told('color'));
    expect(read({ K, new_camera_matrix: [600, 0, 300, 0, 601, 200, 0, 0, 1] })).toEqual(told('new_camera_matrix'));
    expect(read({ ...pinhole, depth: other }).camera).toEqual(other);
  });

  test("a real choice is refused with the names, unless the map's size settles it", async () => {
    const two = '1 PINHOLE 640 480 500 500 320 240\n2 PINHOLE 320 240 250 250 160 120';
    await refusal(() => read(two), 'invalid-argument', /several.*"1", "2"/);
    await refusal(() => read(two, { camera: '3' }), 'invalid-argument', /"3".*"1", "2"/);
    await refusal(() => read(`Left\n${K}Right\n${K.replace('526', '9')}`), 'invalid-argument', /"Left", "Right"/);
    await refusal(() => read('fx 1\nfy 1\ncx 1\ncy 1\nfx 2\nfy 2\ncx 2\ncy 2'), 'invalid-argument', /several/);
    expect(read(two, { width: 320, height: 240 }).camera.fx).toBe(250);
  });
});

describe('poses', () => {
  const { rotation: R, translation: t } = posed;
  const matrix = [0, -1, 0, 0.25, 1, 0, 0, 2, 0, 0, 1, -3, 0, 0, 0, 1];

  test.each([
    `${K}0 -1 0\n1 0 0\n0 0 1\n0.25 2 -3`,
    `${K}0 1 0 0\n-1 0 0 0\n0 0 1 0\n0.25 2 -3 1`,
    `${K}0 -1 0 1 0 0 0 0 1 0.25 2 -3`,
    `K:\n${K}Rotation:\n0 -1 0\n1 0 0\n0 0 1\nTranslation:\n0.25 2 -3`,
    `K\n${K}[R t]\n0 -1 0 0.25\n1 0 0 2\n0 0 1 -3`,
    { ...pinhole, extrinsic: matrix },
    { ...pinhole, extrinsic: [0, 4, 8, 12].map((at) => matrix.slice(at, at + 4)) },
    { cam_K: [525.5, 0, 319.5, 0, 526, 239.5, 0, 0, 1], cam_R_w2c: R, cam_t_w2c: [250, 2000, -3000] },
  ])('%j is read', (file) => expect(read(file).camera).toEqual(posed));

  test("OpenCV's rotation vector turns about its axis", () => {
    const { rotation } = read({ ...pinhole, rvec: [0, 0, Math.PI / 2], tvec: t }).camera;
    expect(rotation).toEqual(R.map((entry) => expect.closeTo(entry)));
  });

  test('one that is no rotation, or that can be read in two ways, is refused', async () => {
    await refusal(() => read(`${K}2 0 0 0\n0 1 0 0\n0 0 1 0`), 'corrupt', /rotation/);
    await refusal(() => read({ ...pinhole, R: [1, 0, 0, 0, 1, 0, 0, 0, -1], t }), 'corrupt', /rotation/);
    const atOrigin = [0, -1, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
    await refusal(() => read({ ...pinhole, extrinsic: atOrigin }), 'unsupported', /two ways/);
    const open3d = { intrinsic: { intrinsic_matrix: [525.5, 0, 0, 0, 526, 0, 319.5, 239.5, 1] }, extrinsic: atOrigin };
    expect(read(open3d).camera.rotation).toEqual([0, 1, 0, -1, 0, 0, 0, 0, 1]);
  });

  test.each([{ pose: matrix }, { c2w: matrix }, { extrinsics: { rotation: R } }])(
    '%j is of no known convention, which does not cost the lens',
    (pose) => {
      const file = { ...pinhole, ...pose };
      expect(read(file)).toEqual({ camera: pinhole, warnings: [expect.stringMatching(/pose.*left out/)] });
      expect(readCalibration(JSON.stringify(file))).toEqual({ camera: pinhole });
    },
  );

  const byColumns = [525.5, 0, 0, 0, 526, 0, 319.5, 239.5, 1];

  test.each([
    { ...pinhole, q: [1, 0, 0, 0], t },
    { IntrinsicMatrix: byColumns, RotationMatrix: R, TranslationVector: t },
  ])('%j is only half known, and is never dropped in silence', async (file) => {
    expect(read(file)).toEqual({ camera: pinhole, warnings: [expect.stringMatching(/pose.*left out/)] });
    await refusal(() => readCalibration(JSON.stringify(file)), 'unsupported', /convention/);
  });

  test("a rotation beside Open3D's K is row by row", () => {
    expect(read({ intrinsic_matrix: byColumns, rotation: R, translation: t }).camera).toEqual(posed);
  });
});

describe('sizes and units', () => {
  test('two numbers after K are a size if they look like one, and otherwise planes', () => {
    expect(read(`${K}640 480`)).toEqual({ camera: pinhole, size, warnings: [] });
    expect(read(`${K}480 640`)).toEqual({ camera: pinhole, size, warnings: [] });
    expect(read(`${K}500 4500`, size).inverseDepth).toEqual({ near: 500, far: 4500 });
  });

  test('a calibration for another size is told of', () => {
    const small = { width: 48, height: 32 };
    expect(read({ ...pinhole, ...size }, small).warnings).toEqual([expect.stringMatching(/640×480.*48×32/)]);
    expect(read(K, small).warnings).toEqual([expect.stringMatching(/outside the 48×32 map/)]);
    expect(read({ ...pinhole, ...size }, size).warnings).toEqual([]);
  });

  test("a scale is taken from BOP and Open3D, and anyone else's is told of", () => {
    expect(read(LAYOUTS.BOP).metersPerUnit).toBe(0.0001);
    expect(read({ ...pinhole, ...size, depth_scale: 1 }).metersPerUnit).toBe(0.001);
    expect(read({ intrinsic_matrix: [5, 0, 0, 0, 5, 0, 3, 2, 1], depth_scale: 4000 }).metersPerUnit).toBe(0.00025);
    for (const depth_scale of [0.001, 1000]) {
      expect(read({ ...pinhole, depth_scale })).toEqual({
        camera: pinhole,
        warnings: [expect.stringMatching(/depth_scale/)],
      });
    }
  });
});

test.each([
  ['1 2 3\n4 5', 'unsupported', /5 numbers/],
  ['500 0 320\n0 500 240\n1 1 1', 'unsupported', /intrinsic matrix/],
  ['1 0 0 0.5\n0 1 0 2\n0 0 1 3\n0 0 0 1', 'unsupported', /4×4/],
  ['focal: 35\nsensor:\n  width: 36', 'unsupported', /known layout/],
  ['{"fx": 500, "cy": 2}', 'unsupported', /lacks "fy" and "cx"/],
  ['{"K": [0, 0, 0, 0, 0, 0, 0, 0, 0]}', 'unsupported', /never calibrated/],
  ['fx,fy,cx\n1,2,3', 'unsupported', /lacks "cy"/],
  [' \n', 'truncated', /empty/],
  ['1 SPHERE 640 480 1 2 3', 'unsupported', /"SPHERE"/],
  ['\x01\0\0\0', 'unsupported', /not text/],
  ['500 0 320\n0 five 240', 'corrupt', /"five" in line 2/],
  ['500 0 320\n0 500 240\n0 0 1\n20 1', 'corrupt', /near/],
  ['{"fx": "five", "fy": 5, "cx": 1, "cy": 1}', 'corrupt', /"fx" must be a number/],
  ['{"fx": 500', 'corrupt', /damaged/],
  ['camera_matrix:\n  data: [1, 2\nwidth: 3', 'corrupt', /line 3/],
  ['<opencv_storage><K>1 2', 'truncated', /cut short/],
])('%j is refused with its cause', (text, code, message) => refusal(() => readCalibration(text), code, message));
