// One camera of 640×480, with fx 525.5, fy 526, cx 319.5 and cy 239.5, in the layouts of other programs.

const K = [525.5, 0, 319.5, 0, 526, 239.5, 0, 0, 1];
const P = (tx: number) => [525.5, 0, 319.5, tx, 0, 526, 239.5, 0, 0, 0, 1, 0];
const scientific = (numbers: number[]) => numbers.map((number) => number.toExponential(6)).join(' ');
const echoed = `header:
  frame_id: depth
height: 480
width: 640
d: []
k:
${K.map((number) => `- ${number}`).join('\n')}
binning_x: 0
binning_y: 0
roi:
  x_offset: 0
  y_offset: 0
  height: 0
  width: 0
---
`;

export const LAYOUTS = {
  'ROS calibration': `image_width: 640
image_height: 480
camera_name: depth
camera_matrix:
  rows: 3
  cols: 3
  data: [${K.join(', ')}]
distortion_coefficients:
  rows: 1
  cols: 5
  data: [0.1, 0, 0, 0, 0]
rectification_matrix:
  rows: 3
  cols: 3
  data: [1, 0, 0, 0, 1, 0, 0, 0, 1]
projection_matrix:
  rows: 3
  cols: 4
  data: [500, 0, 320, 0, 0, 500, 240, 0, 0, 0, 1, 0]`,
  "ROS's ost.txt": `# oST version 5.0 parameters
[image]
width
640
height
480
[narrow_stereo]
camera matrix
525.5 0 319.5
0 526 239.5
0 0 1
distortion
0.1 0 0 0 0
rectification
1 0 0
0 1 0
0 0 1
projection
500 0 320 0
0 500 240 0
0 0 1 0`,
  'ros2 topic echo': echoed.repeat(2),
  'OpenCV YAML': `%YAML:1.0
calibration_time: "Tue 14 Nov 2023 22:13:20"
rgb_intrinsics: !!opencv-matrix
   rows: 3
   cols: 3
   dt: d
   data: [ 900., 0., 640., 0., 900., 360., 0., 0., 1. ]
depth_intrinsics: !!opencv-matrix
   rows: 3
   cols: 3
   dt: d
   data: [ 5.2550000000000000e+02, 0., 3.1950000000000000e+02, 0.,
       526., 239.5, 0., 0., 1. ]`,
  'OpenCV XML': `<?xml version="1.0"?>
<opencv_storage>
<!-- flags: +fix_k4 -->
<cameraMatrix type_id="opencv-matrix">
  <rows>3</rows>
  <cols>3</cols>
  <dt>d</dt>
  <data>
    ${scientific(K)}</data></cameraMatrix>
</opencv_storage>`,
  'ORB-SLAM':
    '%YAML:1.0\nCamera.type: "PinHole"\nCamera.fx: 525.5\nCamera.fy: 526.0\nCamera.cx: 319.5\nCamera.cy: 239.5',
  Kalibr: 'cam0:\n  camera_model: pinhole\n  intrinsics: [525.5, 526, 319.5, 239.5]\n  resolution: [640, 480]',
  Middlebury: `cam0=[525.5 0 319.5; 0 526 239.5; 0 0 1]
cam1=[525.5 0 330; 0 526 239.5; 0 0 1]
doffs=10.5
baseline=176.25
width=640
height=480`,
  'KITTI odometry': `P0: ${scientific(P(0))}
P1: ${scientific(P(-262.75))}
Tr: ${scientific([0, -1, 0, 0.1, 0, 0, -1, 0.2, 1, 0, 0, 0.3])}`,
  'KITTI raw': `calib_time: 09-Jan-2012 13:57:47
S_00: 7.000000e+02 5.000000e+02
K_00: ${scientific([600, 0, 350, 0, 600, 250, 0, 0, 1])}
S_rect_00: 6.400000e+02 4.800000e+02
R_rect_00: 1 0 0 0 1 0 0 0 1
P_rect_00: ${scientific(P(0))}`,
  BOP: JSON.stringify({ 0: { cam_K: K, depth_scale: 0.1 }, 1: { cam_K: K, depth_scale: 0.1 } }),
  COLMAP: '# CAMERA_ID, MODEL, WIDTH, HEIGHT, PARAMS[]\n1 PINHOLE 640 480 525.5 526 320 240',
  CSV: 'fx,fy,cx,cy\n525.5,526,319.5,239.5',
};
