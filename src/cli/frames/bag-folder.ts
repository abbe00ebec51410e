// Which files make up a bag's folder. ROS 2 lists them in metadata.yaml, unless the recorder was killed.

import { readdir, readFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { Failure, usage } from '../failure.js';
import type { SourceFlags } from '../flags/groups.js';
import { protect } from '../io/originals.js';
import { extensionOf, statOf } from '../io/paths.js';
import { counted } from '../words.js';
import { EDGEL_EXTENSION, MAP_EXTENSIONS } from './formats.js';
import type { Listener } from './types.js';

const METADATA = 'metadata.yaml';
const METADATA_KEY = 'rosbag2_bagfile_information';
const MAX_METADATA_BYTES = 2 ** 22;
/** The groups are the bag's name and the number of the split. */
const BAG_FILE = /^([^.].*?)(?:_(\d+))?\.(?:db3|mcap|bag)(?:\.zstd?)?$/i;

export interface Bag {
  /** In the order of recording. */
  paths: string[];
  /** How many messages each topic should have. */
  counts: Map<string, number>;
}

interface Metadata {
  relative_file_paths?: unknown[];
  topics_with_message_count?: { topic_metadata?: { name?: string }; message_count?: number }[];
}

const plainName = (name: string): string => name.replace(/\.zstd?$/i, '');

/** Undefined if it is not ROS's. A damaged one lists nothing. */
async function readMetadata(path: string): Promise<{ names: string[]; counts: Bag['counts'] } | undefined> {
  if (((await statOf(path))?.size ?? Number.POSITIVE_INFINITY) > MAX_METADATA_BYTES) return undefined;
  const text = await readFile(path, 'utf8');
  if (!text.includes(METADATA_KEY)) return undefined;
  await protect(path);
  const { parse } = await import('yaml');
  try {
    const metadata: Metadata = parse(text, { logLevel: 'error', uniqueKeys: false })[METADATA_KEY];
    const { relative_file_paths: paths = [], topics_with_message_count: topics = [] } = metadata;
    return {
      // Early versions put the folder's name in front. No path leads out of the folder.
      names: [...new Set(paths.map((listed) => String(listed).replace(/^.*[/\\]/, '')))],
      counts: new Map(topics.map((topic) => [String(topic.topic_metadata?.name), Number(topic.message_count)])),
    };
  } catch {
    return { names: [], counts: new Map() };
  }
}

/** With no list to go by, the files must be the numbered splits of one recording. */
function orderedSplits(folder: string, present: string[], listener: Listener): string[] {
  // A plain file beside a compressed one is what a player unpacked, or what the recorder was still compressing.
  const names = present.filter((name) => name === plainName(name) || !present.includes(plainName(name)));
  const splits = names.map((name) => {
    const [, stem, number] = BAG_FILE.exec(name) ?? [];
    // rosbag puts the time at which each split began before its number.
    return { name, stem: stem.replace(/\d{4}(-\d\d){5}$/, ''), number: Number(number) };
  });
  splits.sort((a, b) => a.number - b.number);
  const isOneSeries = splits.every(
    ({ stem, number }, i) => stem === splits[0].stem && number > (splits[i - 1]?.number ?? -1),
  );
  if (splits.length > 1 && !isOneSeries) {
    throw usage(`${folder} holds ${splits.length} recordings; name one, or add --recursive to code each of them`);
  }
  const gap = splits.find(({ number }, i) => i > 0 && number !== splits[i - 1].number + 1);
  if (gap) listener.damaged(`the split before ${gap.name} is missing`);
  return splits.map(({ name }) => name);
}

function listedFiles(listed: string[], present: string[], listener: Listener): string[] {
  const found = listed.map((name) => {
    const file = present.includes(name) ? name : present.find((other) => plainName(other) === plainName(name));
    if (!file) listener.damaged(`${METADATA} lists ${name}, which is missing`);
    return file ?? [];
  });
  const extra = present.filter((name) => !listed.some((other) => plainName(other) === plainName(name)));
  for (const name of extra) listener.warn(`${name} is left out, since ${METADATA} does not list it`);
  return found.flat();
}

/** Undefined unless the path is a bag's folder, or its metadata.yaml. */
export async function findBag(path: string, flags: SourceFlags, listener: Listener): Promise<Bag | undefined> {
  const isMetadata = basename(path) === METADATA;
  if (!isMetadata && (path === '-' || flags.include || flags.raw)) return undefined;
  const folder = isMetadata ? dirname(path) : path;
  const names = await readdir(folder).catch((): string[] => []);
  const present = names.filter((name) => BAG_FILE.test(name));
  const metadata = names.includes(METADATA) ? await readMetadata(join(folder, METADATA)) : undefined;
  if (present.length === 0 && !metadata) return undefined;

  // Frames are often extracted into the folder of their bag. One map is more likely a picture of it.
  const maps = names.filter((name) => [...MAP_EXTENSIONS, EDGEL_EXTENSION].includes(extensionOf(name)));
  if (maps.length > 1 && !isMetadata && flags.topic === undefined) {
    const named = join(folder, metadata ? METADATA : present[0]);
    listener.warn(`its ${counted(maps.length, 'map')} are read, and not its ROS recording; for that, name ${named}`);
    return undefined;
  }
  if (present.length === 0) throw new Failure(`it has a bag's ${METADATA}, but no .db3 or .mcap file`);
  if (flags.timestamps !== undefined) throw usage('--timestamps is for a folder of frames');
  const { names: listed = [], counts = new Map() } = metadata ?? {};
  const isListed = present.some((name) => listed.some((other) => plainName(other) === plainName(name)));
  const files = isListed ? listedFiles(listed, present, listener) : orderedSplits(folder, present, listener);
  return { paths: files.map((name) => join(folder, name)), counts };
}
