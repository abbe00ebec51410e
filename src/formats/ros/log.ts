// What the containers of recordings have in common.

import type { EdgelError } from '../../errors.js';

export type Warn = (message: string) => void;

export interface LogTopic {
  name: string;
  /** As the recording spells it: `sensor_msgs/Image` or `sensor_msgs/msg/Image`. */
  type: string;
  /** `ros1`, `cdr` for ROS 2, or `protobuf`. Others cannot be read. */
  encoding: string;
  messages: number;
}

export interface Message {
  topic: string;
  /** When it was recorded, in nanoseconds. */
  time: bigint;
  /** Or why this one message cannot be had. */
  data: Uint8Array | EdgelError;
}

export interface Log {
  /** A name may occur more than once, when several nodes published it. */
  topics: LogTopic[];
  /** The messages of these topics, in the order of recording. */
  messages(topics: readonly string[]): AsyncGenerator<Message>;
}

export const nanoseconds = (seconds: number, rest: number): bigint => BigInt(seconds) * 1_000_000_000n + BigInt(rest);
