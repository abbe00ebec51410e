// From a tree of named values to its cameras.

import { damaged, quote } from '../errors.js';
import { through } from '../ros/lens.js';
import { DISTORTION_NOTE, type Entry, FILE, type Pose, type Size } from './entry.js';
import {
  checkRotation,
  isByColumns,
  matrixOf,
  type Projection,
  poseOf,
  projectionOf,
  rotationOfVector,
} from './matrices.js';
import { type Field, isTree, Node } from './tree.js';

const MAX_DEPTH = 8;
const METERS_PER_MILLIMETER = 0.001;

/** The keys that programs use for each thing. */
const KEYS = {
  pinhole: [
    /^(fx|flx|fu|focallengthx)$/,
    /^(fy|fly|fv|focallengthy)$/,
    /^(cx|ppx|cu|u0|principalpointx)$/,
    /^(cy|ppy|cv|v0|principalpointy)$/,
  ],
  matrix: /^(k|camk|cameramatrix|(camera)?intrinsics?(matrix)?)$/,
  rectified: /^(p|projection(matrix)?)$/,
  width: /^(w|(image|img)?width)$/,
  height: /^(h|(image|img)?height)$/,
  size: /^(resolution|(image|img)?size)$/,
  near: /^z?near$/,
  far: /^z?far$/,
  distortion: /^(d\d*|[kp][1-6]?|dist|coeffs)$|distortion|distcoef/,
  rotation: /^(rotation(matrix)?|camrw2c)$/,
  translation: /^(t|tvec|translation(vector)?|camtw2c)$/,
  extrinsic: /^((camera)?extrinsics?(matrix)?|rt|w2c|worldtocam(era)?)$/,
  /** Their direction, their axes or the order of their parts differ between programs. */
  otherPose:
    /pose|^extrinsic|^transform|^rotation|^translation|c2w|toworld$|^(position|orientation|quaternion|qvec|c|t)$/,
  scale: /^(png)?depth(scale|units?|shift|(map)?factor)$/,
  bopCamera: /^(fx|fy|cx|cy|width|height|depthscale)$/,
};

type Found = Projection & Pick<Entry, 'name' | 'isSpare'>;

/** The camera that a node is about, as opposed to those that it merely lists. */
function ownCamera(node: Node): Found | undefined {
  const hasPinhole = KEYS.pinhole.every((keys) => node.find(keys));
  const pinhole = hasPinhole ? KEYS.pinhole.map((keys) => node.number(keys) as number) : node.list(/^intrinsics?$/, 4);
  if (pinhole) return { name: 'camera', intrinsics: matrixOf(pinhole, node.number(/^skew$/)) };
  const field = node.find(KEYS.matrix, 9, 12, 16);
  if (!field?.numbers?.some(Boolean)) return undefined;
  const projection = projectionOf(field.numbers);
  if (projection) return { name: field.name, ...projection };
  throw damaged(FILE, `its intrinsic matrix ${quote(field.name)} is not the rows (fx skew cx), (0 fy cy) and (0 0 1)`);
}

/** Under any other name, such as `M1`, `cam0` or `P_rect_02`, a matrix is a camera if it has the looks of one. */
function listedCameras(node: Node, hasOwn: boolean): Found[] {
  const isMiddlebury = node.find(/^(doffs|ndisp)$/) !== undefined;
  const hasRectified = node.find(/^prect\d+$/) !== undefined;
  return node.fields.flatMap(({ name, key, numbers = [] }) => {
    const projection = KEYS.matrix.test(key) ? undefined : projectionOf(numbers);
    if (!projection || ![0, 2, 4, 5].every((i) => Math.abs(projection.intrinsics[i]) > 1)) return [];
    const isSpare =
      (hasOwn && KEYS.rectified.test(key)) || (isMiddlebury && key === 'cam1') || (hasRectified && /^k\d+$/.test(key));
    return { name, isSpare, ...projection };
  });
}

function sizeOf(node: Node): Size | undefined {
  const sides = [KEYS.width, KEYS.height].flatMap((keys) => node.list(keys, 1) ?? []);
  const [width, height] = sides.length === 2 ? sides : (node.list(KEYS.size, 2) ?? []);
  return width > 0 && height > 0 ? { width, height } : undefined;
}

function poseOfNode(node: Node): Pose & Pick<Entry, 'unreadPose'> {
  const [extrinsic, shift] = [node.find(KEYS.extrinsic, 12, 16), node.find(KEYS.translation, 3)];
  // In camera info, which has no translation, R is not a pose.
  const turn = node.find(KEYS.rotation, 9) ?? (shift && node.find(/^r$/, 9));
  const vector = node.find(/^(rvec|rotationvector)$/, 3);
  const isUnread = ({ key, value, numbers }: Field) =>
    (KEYS.otherPose.test(key) || (shift && /^[rq]$/.test(key))) && (isTree(value) || (numbers?.length ?? 0) > 2);
  const unread = node.fields.find((field) => isUnread(field) && ![extrinsic, shift, turn, vector].includes(field));
  if (extrinsic && (shift || turn || vector)) throw damaged(FILE, 'it gives two poses');
  if (extrinsic?.numbers) {
    // Open3D lists its matrices column by column.
    const isOpen3d = node.find(/^intrinsicmatrix$/) && extrinsic.numbers.length === 16;
    return poseOf(extrinsic.numbers, extrinsic.hasRows ? rowListing(extrinsic) : isOpen3d ? 'columns' : undefined);
  }
  const isWhole = shift && (turn || vector);
  if (unread && !isWhole) return { unreadPose: { name: unread.name, isHalfKnown: Boolean(shift ?? turn ?? vector) } };
  // MATLAB transposed K and the rotation alike. Open3D's `intrinsic_matrix` says nothing of a rotation beside it.
  const matrix = node.find(KEYS.matrix, 9);
  if (turn && matrix?.numbers && isByColumns(matrix.numbers) && matrix.name !== 'intrinsic_matrix')
    return { unreadPose: { name: turn.name, isHalfKnown: true } };
  const unit = shift?.key === 'camtw2c' ? 1 / METERS_PER_MILLIMETER : 1;
  return {
    ...(vector?.numbers && { rotation: rotationOfVector(vector.numbers) }),
    ...(turn?.numbers && { rotation: checkRotation(turn.numbers) }),
    ...(shift && { translation: shift.numbers?.map((along) => along / unit) }),
  };
}

const rowListing = ({ value }: Field) =>
  Array.isArray(value) && value.length === 4 && value[0]?.length === 3 ? 'rotation first' : 'rows';

/** Programs mean different things by a scale, so it is taken only where the rest of the node says whose it is. */
function unitOf(node: Node): Pick<Entry, 'metersPerUnit' | 'notes'> {
  const field = node.find(KEYS.scale, 1);
  const [scale] = field?.numbers ?? [];
  if (!field) return { notes: [] };
  if (field.key === 'depthscale' && scale > 0) {
    // Scripts for RealSense write the fields of BOP's camera.json too, but in metres or in units a metre.
    const isBopCamera = node.fields.every(({ key }) => KEYS.bopCamera.test(key)) && scale > 0.01 && scale <= 10;
    if (node.find(/^camk$/) || isBopCamera)
      return { metersPerUnit: Number((scale * METERS_PER_MILLIMETER).toPrecision(15)), notes: [] };
    if (node.find(/^intrinsicmatrix$/) && scale >= 100) return { metersPerUnit: 1 / scale, notes: [] };
  }
  return { notes: [`has ${quote(field.name)}, which programs mean differently, so it is not used. Set metersPerUnit`] };
}

function planesOf(node: Node): Entry['planes'] {
  const numbers = [KEYS.near, KEYS.far].flatMap((keys) => node.number(keys) ?? []);
  return numbers.length > 0 ? { numbers, isLabelled: true } : undefined;
}

/** Camera info describes the whole sensor, and says which part of it is read out. */
function throughWindow(node: Node, entry: Entry): Entry {
  const [x = 0, y = 0] = [/^binningx$/, /^binningy$/].map((keys) => node.number(keys));
  const region = node.find(/^roi$/)?.value;
  if (!entry.size || !node.find(/^binningx$/)) return entry;
  const roi = new Node(isTree(region) ? region : {});
  const [left, top, width, height] = [/^xoffset$/, /^yoffset$/, KEYS.width, KEYS.height].map(
    (keys) => roi.number(keys) ?? 0,
  );
  const [fx, skew, cx, , fy, cy] = entry.intrinsics;
  const window = { ...entry.size, binning: { x, y }, roi: { x: left, y: top, width, height } };
  const { camera, ...size } = through(window, { fx, fy, cx, cy });
  return { ...entry, size, intrinsics: matrixOf([camera.fx, camera.fy, camera.cx, camera.cy], skew / (x || 1)) };
}

function entriesOfNode(node: Node, size: Size | undefined, isTop: boolean): Entry[] {
  const own = ownCamera(node);
  const cameras = [...(own ? [own] : []), ...listedCameras(node, own !== undefined)];
  if (cameras.length === 0) return [];
  const { metersPerUnit, notes } = unitOf(node);
  const offset = node.list(/^doffs$/, 1)?.[0];
  if (offset) notes.push(`has a disparity offset of ${offset} pixels (doffs), which is not kept`);
  const isDistorted = node.fields.some(
    ({ key, numbers = [] }) => KEYS.distortion.test(key) && numbers.some(Boolean) && !projectionOf(numbers),
  );
  // KITTI gives the size of P_rect_02 as S_rect_02.
  const sizes = new Map(
    node.fields.filter(({ name }) => name.startsWith('S_')).map(({ name, numbers }) => [name.slice(1), numbers]),
  );
  const planes = planesOf(node);
  return cameras.map((camera) => {
    const [width, height] = sizes.get(camera.name.slice(1)) ?? [];
    // Beside several cameras, a pose is between two of them.
    const isPosed = camera === own || cameras.length === 1;
    return throughWindow(node, {
      ...camera,
      isMain: isTop && camera === own,
      ...(isPosed && poseOfNode(node)),
      size: height ? { width, height } : size,
      planes,
      metersPerUnit,
      notes: [
        // A projection is of rectified images.
        ...(isDistorted && !/^p(_|\d|roj|$)/i.test(camera.name) ? [DISTORTION_NOTE] : []),
        ...(!isPosed && !own && node.find(KEYS.translation, 3)
          ? ['has a pose between its cameras, which is not read']
          : []),
        ...notes,
      ],
    });
  });
}

/** An item of a list goes by its own name, if it has one. */
function nameOfItem(item: unknown, index: number): string {
  const name = isTree(item) ? (item.name ?? item.camera ?? item.id) : undefined;
  return String(typeof name === 'string' || typeof name === 'number' ? name : index);
}

/** A size serves the nodes below it too. */
export function entriesOfTree(value: unknown, path: string[] = [], outerSize?: Size): Entry[] {
  if (path.length > MAX_DEPTH) return [];
  if (Array.isArray(value))
    return value.flatMap((item, i) => entriesOfTree(item, [...path, nameOfItem(item, i)], outerSize));
  if (!isTree(value)) return [];
  const node = new Node(value);
  const size = sizeOf(node) ?? outerSize;
  const own = entriesOfNode(node, size, path.length === 0).map((entry, i, all) => {
    const isWholeNode = path.length > 0 && i === 0 && (all.length === 1 || all[1].isSpare);
    const isOfImage = path.length === 1 && /^\d+$/.test(path[0]) && node.find(/^camk$/) !== undefined;
    return { ...entry, isOfImage, name: (isWholeNode ? path : [...path, entry.name]).join('/') };
  });
  const children = node.fields.filter(({ numbers }) => !numbers);
  return [...own, ...children.flatMap(({ name, value: child }) => entriesOfTree(child, [...path, name], size))];
}

/** Says what is wrong with a tree that has the start of a camera and no whole one. */
export function lackOf(tree: unknown): string {
  const node = new Node(isTree(tree) ? tree : {});
  const missing = ['fx', 'fy', 'cx', 'cy'].filter((_, i) => !node.find(KEYS.pinhole[i]));
  if (missing.length < 4) return `it lacks ${missing.map(quote).join(' and ')}`;
  const matrix = node.find(KEYS.matrix);
  if (matrix?.numbers?.length === 9)
    return `${quote(matrix.name)} is all zeros, as for a camera that was never calibrated`;
  return matrix
    ? `${quote(matrix.name)} is not 9 numbers`
    : 'it has neither "fx", "fy", "cx" and "cy", nor a matrix such as "K"';
}
