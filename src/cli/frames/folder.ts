// Which of a folder's files are its frames.

import { join } from 'node:path';
import { zarrRefusal } from '../../formats/ways-out.js';
import { Failure, usage } from '../failure.js';
import type { SourceFlags } from '../flags/groups.js';
import { extensionOf, statOf } from '../io/paths.js';
import { listFiles } from '../io/tree.js';
import { EDGEL_EXTENSION, MAP_EXTENSIONS, RAW_EXTENSIONS, SHARED_EXTENSIONS } from './formats.js';
import { describeSeries, seriesOf } from './series.js';
import type { Listener } from './types.js';
import { shellWord } from './warnings.js';

/** The path of an array in the Zarr store, if the folder is one. */
async function zarrArrayIn(folder: string): Promise<string | undefined> {
  const has = async (name: string) => (await statOf(join(folder, name))) !== undefined;
  if (await has('.zarray')) return folder;
  if (await has('.zgroup')) return join(folder, 'ARRAY');
  if (!(await has('zarr.json'))) return undefined;
  return (await has('c')) ? folder : join(folder, 'ARRAY');
}

function checkSeries(folder: string, files: string[], listener: Listener): void {
  const { series, strays } = seriesOf(files);
  if (series.length > 1) {
    const list = series.slice(0, 4).map(describeSeries).join(', ') + (series.length > 4 ? ', …' : '');
    const { glob } = series.find(({ glob }) => /depth/i.test(glob)) ?? series[0];
    throw usage(
      `${folder} holds several series of names: ${list}; choose its frames with --include ${shellWord(glob)}`,
    );
  }
  if (strays.length === 0) return;
  const list = strays.slice(0, 4).join(', ') + (strays.length > 4 ? ', …' : '');
  listener.warn(`its frames include ${list}; --include ${shellWord(series[0].glob)} takes the series alone`, folder);
}

/** In order. Without `--include`, they must be of one format and one series. */
export async function framesIn(folder: string, { raw, include }: SourceFlags, listener: Listener): Promise<string[]> {
  const zarrArray = await zarrArrayIn(folder);
  if (zarrArray) throw new Failure(zarrRefusal(shellWord(zarrArray)).replace(/^This/, 'it'), undefined, 'unsupported');
  const choices = raw ? [RAW_EXTENSIONS] : [[...MAP_EXTENSIONS, EDGEL_EXTENSION], SHARED_EXTENSIONS];
  for (const extensions of choices) {
    const { files } = await listFiles(folder, { extensions, include });
    if (files.length === 0) continue;
    if (include) return files;
    const kinds = extensions.filter((extension) => files.some((file) => extensionOf(file) === extension));
    if (kinds.length > 1) {
      throw usage(`${folder} mixes ${kinds.join(' and ')} files; choose its frames with --include '*${kinds[0]}'`);
    }
    checkSeries(folder, files, listener);
    return files;
  }
  const wanted = include ? 'matches --include' : `ends in ${choices.flat().join(', ')}`;
  throw new Failure(`no file directly in this folder ${wanted}`);
}
