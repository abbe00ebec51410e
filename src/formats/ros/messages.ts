// The ROS message types that depth needs. Their layouts are fixed, so no definition in the file is parsed or run.

import { Cursor } from '../cursor.js';
import { unsupported } from '../errors.js';
import { nanoseconds } from './log.js';

const FILE = 'ROS message';
/** The second byte of CDR's header, for the plain encodings. The odd ones are little-endian. */
const CDR_KINDS = { first: [0, 1], second: [6, 7] };
const CDR_HEADER_BYTES = 4;

/** Reads fields as ROS 1 packs them, or as CDR aligns them in ROS 2. */
class Fields {
  readonly isRos1: boolean;
  private readonly cursor: Cursor;
  private readonly maxAlignment: number;

  constructor(data: Uint8Array, encoding: string) {
    this.isRos1 = encoding === 'ros1';
    if (this.isRos1) {
      this.cursor = new Cursor(data, FILE);
      this.maxAlignment = 1;
      return;
    }
    const [, kind] = new Cursor(data, FILE).bytes(CDR_HEADER_BYTES);
    if (!Object.values(CDR_KINDS).flat().includes(kind)) throw unsupported('A ROS message is not in plain CDR');
    this.cursor = new Cursor(data.subarray(CDR_HEADER_BYTES), FILE, kind % 2 ? 'little' : 'big');
    this.maxAlignment = CDR_KINDS.first.includes(kind) ? 8 : 4;
  }

  get remaining(): number {
    return this.cursor.remaining;
  }

  u8(): number {
    return this.cursor.u8();
  }

  u32(): number {
    return this.aligned(4).u32();
  }

  f32(): number {
    return this.aligned(4).f32();
  }

  f64s(count = this.u32()): number[] {
    const values: number[] = [];
    while (values.length < count) values.push(this.aligned(8).f64());
    return values;
  }

  bytes(): Uint8Array {
    return this.cursor.bytes(this.u32());
  }

  text(): string {
    return this.cursor.text(this.u32()).replace(/\0$/, '');
  }

  header(): Header {
    if (this.isRos1) this.u32();
    const seconds = this.isRos1 ? this.u32() : this.u32() | 0;
    return { stamp: nanoseconds(seconds, this.u32()), frame: this.text() };
  }

  private aligned(size: number): Cursor {
    this.cursor.bytes(-this.cursor.position & (Math.min(size, this.maxAlignment) - 1));
    return this.cursor;
  }
}

export interface Header {
  /** Nanoseconds. */
  stamp: bigint;
  /** The name of the sensor's coordinate frame. */
  frame: string;
}

export interface Image extends Header {
  height: number;
  width: number;
  encoding: string;
  isBigEndian: boolean;
  /** Bytes a row. */
  step: number;
  data: Uint8Array;
  /** The RealSense SDK appends this, in metres. */
  depthUnits?: number;
}

export interface CompressedImage extends Header {
  format: string;
  data: Uint8Array;
}

export interface CameraInfo extends Header {
  height: number;
  width: number;
  /** The intrinsics of the raw image (3×3), and the projection of the rectified one (3×4). */
  k: number[];
  p: number[];
  /** The coefficients of the raw image's lens. */
  distortion: number[];
  binning?: { x: number; y: number };
  roi?: { x: number; y: number; height: number; width: number };
}

export function parseImage(data: Uint8Array, encoding: string): Image {
  const fields = new Fields(data, encoding);
  return {
    ...fields.header(),
    height: fields.u32(),
    width: fields.u32(),
    encoding: fields.text(),
    isBigEndian: fields.u8() !== 0,
    step: fields.u32(),
    data: fields.bytes(),
    depthUnits: fields.isRos1 && fields.remaining === 4 ? fields.f32() : undefined,
  };
}

export function parseCompressedImage(data: Uint8Array, encoding: string): CompressedImage {
  const fields = new Fields(data, encoding);
  return { ...fields.header(), format: fields.text(), data: fields.bytes() };
}

export function parseCameraInfo(data: Uint8Array, encoding: string): CameraInfo {
  const fields = new Fields(data, encoding);
  const start = { ...fields.header(), height: fields.u32(), width: fields.u32() };
  const [_distortionModel, distortion, k, _rectification, p] = [
    fields.text(),
    fields.f64s(),
    fields.f64s(9),
    fields.f64s(9),
    fields.f64s(12),
  ];
  const binning = { x: fields.u32(), y: fields.u32() };
  return {
    ...start,
    k,
    p,
    distortion,
    binning,
    roi: { x: fields.u32(), y: fields.u32(), height: fields.u32(), width: fields.u32() },
  };
}

export const parseFloat32 = (data: Uint8Array, encoding: string): number => new Fields(data, encoding).f32();

export const parseString = (data: Uint8Array, encoding: string): string => new Fields(data, encoding).text();
