// The RealSense SDK's own recordings. In ROS 1 bags its unit is a Float32. In .db3 files its unit and its intrinsics
// are text, such as "width=848;height=480;fx=421.5".

import { damaged } from '../errors.js';
import type { CameraInfo } from './messages.js';

const STREAM = /^\/?device_\d+\/sensor_\d+\/[^/]+_\d+\//;
const UNIT_OPTION = /\/option\/Depth[ _]Units\/value$/;

/** The namespace of the stream that a topic belongs to, if the SDK named it. */
export const streamOf = (topic: string): string | undefined => STREAM.exec(topic)?.[0];

export const isUnitOption = (topic: string): boolean => UNIT_OPTION.test(topic);

export const isFrameMetadata = (topic: string): boolean => topic === `${streamOf(topic)}image/metadata`;

export const isIntrinsics = (topic: string): boolean => topic === `${streamOf(topic)}camera_info`;

/** Whether a topic that holds a unit is about these images. */
export const givesUnitOf = (topic: string, images: string): boolean =>
  images.startsWith(
    isUnitOption(topic) ? topic.slice(0, topic.lastIndexOf('option/')) : topic.replace(/metadata$/, ''),
  );

/** The shortest decimal that rounds to the same float32: 0.001, and not 0.0010000000474974513. */
export function unitOfFloat32(value: number | undefined): number | undefined {
  if (!(value && value > 0 && Number.isFinite(value))) return undefined;
  const decimals = Array.from({ length: 9 }, (_, i) => Number(value.toPrecision(i + 1)));
  return decimals.find((decimal) => Math.fround(decimal) === value);
}

/** The SDK prints numbers in the program's locale, which may have a decimal comma. */
const numberOf = (text?: string): number => (text ? Number(text.replace(',', '.')) : Number.NaN);

const fieldOf = (text: string, name: string): string | undefined =>
  new RegExp(`(?:^|;)${name}=([^;]*)`).exec(text)?.[1];

export const unitOfText = (text?: string): number | undefined => unitOfFloat32(Math.fround(numberOf(text)));

export const unitOfMetadata = (text: string): number | undefined => unitOfText(fieldOf(text, 'depth_units'));

export function cameraOfText(text: string): CameraInfo {
  const numbers = ['width', 'height', 'fx', 'fy', 'ppx', 'ppy'].map((name) => numberOf(fieldOf(text, name)));
  if (!numbers.every(Number.isFinite)) throw damaged('camera info', 'it lacks its size or its intrinsics');
  const [width, height, fx, fy, cx, cy] = numbers;
  const distortion = fieldOf(text, 'coeffs')?.split(',', 16).map(Number) ?? [];
  return { stamp: 0n, frame: '', width, height, k: [fx, 0, cx, 0, fy, cy, 0, 0, 1], p: [], distortion };
}
