// ROS recordings as frames: a file, a pipe, or the folder of a bag.

import { EdgelError } from '../../errors.js';
import { openRecording, type Recording } from '../../formats/index.js';
import type { DepthMap } from '../../types.js';
import type { SourceFlags } from '../flags/groups.js';
import type { Input } from '../io/input.js';
import { BagFiles } from './bag-files.js';
import { type Bag, findBag } from './bag-folder.js';
import { numbered } from './range.js';
import type { Listener, Source } from './types.js';
import { libraryWarnings } from './warnings.js';

interface Opened {
  recording: Recording;
  /** Its bytes on disk. */
  size: number;
  close?(): Promise<void>;
}

const optionsOf = ({ cameraTopic, maxPixels }: SourceFlags, listener: Listener) => ({
  cameraTopic,
  maxPixels,
  onWarning: libraryWarnings(listener),
});

async function openBag({ paths, counts }: Bag, flags: SourceFlags, listener: Listener): Promise<Opened> {
  const files = new BagFiles(listener);
  try {
    const sources = [];
    for (const path of paths) sources.push(await files.add(path));
    const recording = await openRecording(sources, optionsOf(flags, listener));
    for (const { name, messages, isDepth } of recording.topics) {
      const listed = counts.get(name) ?? 0;
      if (!isDepth || messages >= listed) continue;
      listener.warn(`its metadata counts ${listed} messages on ${name}, but its files hold ${messages}`);
    }
    return { recording, size: files.size, close: () => files.close() };
  } catch (error) {
    await files.close();
    throw error;
  }
}

async function openInput(path: string, input: Input, flags: SourceFlags, listener: Listener): Promise<Opened> {
  if (input.file) return openBag({ paths: [path], counts: new Map() }, flags, listener);
  return { recording: await openRecording(await input.bytes(), optionsOf(flags, listener)), size: input.size };
}

function sourceOf({ recording, size, close }: Opened, flags: SourceFlags, listener: Listener): Source {
  async function* maps(): AsyncGenerator<DepthMap> {
    let hasFrames = false;
    try {
      for await (const map of recording.frames(flags.topic)) {
        hasFrames = true;
        yield map;
      }
    } catch (error) {
      if (!(hasFrames && error instanceof EdgelError)) throw error;
      listener.damaged(error.message);
    } finally {
      await close?.();
    }
  }
  return { still: false, frames: numbered(maps(), flags.frames), size: () => size };
}

/** For an input that `isRecording` accepts. */
export const recordingSource = async (
  path: string,
  input: Input,
  flags: SourceFlags,
  listener: Listener,
): Promise<Source> => sourceOf(await openInput(path, input, flags, listener), flags, listener);

/** Undefined unless the path is a bag's folder, or its metadata.yaml. */
export async function bagSource(path: string, flags: SourceFlags, listener: Listener): Promise<Source | undefined> {
  const named: Listener = {
    warn: (message, file = path) => listener.warn(message, file),
    damaged: (message, file = path) => listener.damaged(message, file),
  };
  const bag = await findBag(path, flags, named);
  return bag && sourceOf(await openBag(bag, flags, named), flags, named);
}

/** The size and the topics of an input that `isRecording` accepts; or with no input, of a bag's folder if it is one. */
export async function recordingFacts(path: string, listener: Listener, input?: Input) {
  const bag = input ? undefined : await findBag(path, {}, listener);
  const opened = input ? await openInput(path, input, {}, listener) : bag && (await openBag(bag, {}, listener));
  await opened?.close?.();
  return opened && { bytes: opened.size, topics: opened.recording.topics };
}
