// Which topics can be read, and as what.

import { parseCameraCalibration, parsePackedImage, parseRawImage } from './foxglove.js';
import type { LogTopic } from './log.js';
import {
  type CameraInfo,
  type CompressedImage,
  type Image,
  parseCameraInfo,
  parseCompressedImage,
  parseFloat32,
  parseImage,
  parseString,
} from './messages.js';
import * as realsense from './realsense.js';

/** What a message can tell about depth. */
export interface Contents {
  image: Image | CompressedImage;
  camera: CameraInfo;
  /** In metres. */
  unit: number | undefined;
}

export type Role = keyof Contents;

type Parsers = { [Key in Role]?: (data: Uint8Array, encoding: string) => Contents[Key] };

const FOXGLOVE = new Map<string, Parsers>([
  ['foxglove.RawImage', { image: parseRawImage }],
  ['foxglove.CompressedImage', { image: parsePackedImage }],
  ['foxglove.CameraCalibration', { camera: parseCameraCalibration }],
]);

const ROS = new Map<string, Parsers>([
  ['sensor_msgs/Image', { image: parseImage }],
  ['sensor_msgs/CompressedImage', { image: parseCompressedImage }],
  ['sensor_msgs/CameraInfo', { camera: parseCameraInfo }],
]);

/** These types say nothing, so the topic's name decides. */
function realsenseParsers(name: string, type: string): Parsers | undefined {
  if (type === 'std_msgs/Float32' && realsense.isUnitOption(name)) {
    return { unit: (...message) => realsense.unitOfFloat32(parseFloat32(...message)) };
  }
  if (type !== 'std_msgs/String') return undefined;
  if (realsense.isUnitOption(name)) return { unit: (...message) => realsense.unitOfText(parseString(...message)) };
  if (realsense.isFrameMetadata(name)) {
    return { unit: (...message) => realsense.unitOfMetadata(parseString(...message)) };
  }
  if (realsense.isIntrinsics(name)) return { camera: (...message) => realsense.cameraOfText(parseString(...message)) };
  return undefined;
}

/** Undefined for a topic that says nothing about depth. */
export function parsersOf({ name, type, encoding }: LogTopic): Parsers | undefined {
  if (encoding === 'protobuf') return FOXGLOVE.get(type);
  if (encoding !== 'ros1' && encoding !== 'cdr') return undefined;
  const rosType = type.replace('/msg/', '/');
  return ROS.get(rosType) ?? realsenseParsers(name, rosType);
}

export const holding = (role: Role, topics: readonly LogTopic[]): LogTopic[] =>
  topics.filter((topic) => topic.messages > 0 && parsersOf(topic)?.[role]);
