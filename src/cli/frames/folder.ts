// Which of a folder's files are its frames.

import { readdir } from 'node:fs/promises';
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

const ZARR_FILES = ['.zarray', '.zgroup', 'zarr.json'];
const MAX_ZARR_NESTING = 4;

/** The folders of a Zarr store's arrays, which are those that it describes and that hold no others. Empty for any other folder. */
async function zarrArraysIn(folder: string, nesting = 0): Promise<string[]> {
  const found = await Promise.all(ZARR_FILES.map((name) => statOf(join(folder, name))));
  if (!found.some(Boolean)) return [];
  const arrays: string[] = [];
  const entries = found[0] || nesting === MAX_ZARR_NESTING ? [] : await readdir(folder, { withFileTypes: true });
  for (const entry of entries) {
    if (entry.isDirectory()) arrays.push(...(await zarrArraysIn(join(folder, entry.name), nesting + 1)));
  }
  return arrays.length > 0 ? arrays.sort() : [folder];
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
  const zarrArrays = await zarrArraysIn(folder);
  const zarrArray = zarrArrays.find((path) => /depth/i.test(path.slice(folder.length))) ?? zarrArrays.at(0);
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
