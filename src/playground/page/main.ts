// The playground's page: where sources come from, and which control refreshes what.

import type { Recipe, SampleName } from '../protocol.js';
import { byId, input, onPress, report, setText } from './dom.js';
import { resetPlayer } from './player.js';
import { Remote } from './remote.js';
import { Session } from './session.js';

const samples = byId<HTMLSelectElement>('sample');
const readingForm = byId<HTMLFormElement>('reading');

let session: Session | undefined;
/** The worker that is opening a source. */
let opening: Remote | undefined;
/** The files on show, or the last ones given if they could not be read. None for a sample. */
let lastFiles: File[] = [];

/** What was on show stays until the new source has opened. */
async function open(recipe: Recipe): Promise<void> {
  opening?.stop();
  const coder = new Remote();
  opening = coder;
  try {
    const source = await coder.call('open', recipe, session?.source.recipe);
    opening = undefined;
    session?.close();
    const opened = new Session(coder, source);
    session = opened;
    if ('files' in source.recipe) lastFiles = source.recipe.files.concat(source.recipe.photo ?? []);
    samples.value = 'sample' in source.recipe ? source.recipe.sample : '';
    resetPlayer(opened);
    opened.refresh().then(() => opened.plot());
  } catch (error) {
    coder.stop();
    report(error);
    if (!session && opening === coder) setText('name', 'Nothing is open');
  }
}

type FileOptions = Pick<Recipe, 'reading' | 'meaning' | 'invalid'>;

function holeValue(text: string): Recipe['invalid'] {
  if (text === '') return undefined;
  if (text.toLowerCase() === 'none') return null;
  if (Number.isFinite(Number(text))) return Number(text);
  throw new Error(`The hole value must be a number or "none", not "${text}". NaN and infinities are always holes`);
}

function fileOptions(): FileOptions {
  const fields = Object.fromEntries(new FormData(readingForm)) as Record<string, string>;
  const { invalid, channel, packing, width, height, type, chroma, byteOrder, meaning } = fields;
  const reading = {
    ...(channel && { channel }),
    ...(packing && { packing }),
    ...(byteOrder && { byteOrder }),
    ...((width || height) && { raw: { width: Number(width), height: Number(height), type, chroma } }),
  };
  return { reading, meaning: meaning || undefined, invalid: holeValue(invalid.trim()) } as FileOptions;
}

function openFiles(files: File[], options?: FileOptions): void {
  if (files.length === 0) return;
  lastFiles = files;
  open({ files, ...options });
}

/** `edgel play` lists the files that it was given. In the static build the list is empty. */
async function start(): Promise<void> {
  const names: string[] = await (await fetch('files.json')).json();
  if (names.length === 0) return open({ sample: 'disparity' });
  const fetchFile = async (name: string, index: number) => {
    const response = await fetch(`files/${index}`);
    if (!response.ok) throw new Error(`${name} could not be loaded`);
    return new File([await response.blob()], name);
  };
  openFiles(await Promise.all(names.map(fetchFile)));
}

function readAgain(): void {
  try {
    if (lastFiles.length > 0) openFiles(lastFiles, fileOptions());
    else if (session) open({ ...session.source.recipe, ...fileOptions() });
  } catch (error) {
    report(error);
  }
}

samples.addEventListener('change', () => {
  lastFiles = [];
  open({ sample: samples.value as SampleName });
});
byId('open').addEventListener('click', () => input('files').click());
input('files').addEventListener('change', () => {
  openFiles([...(input('files').files ?? [])]);
  input('files').value = '';
});
readingForm.addEventListener('submit', (event) => {
  event.preventDefault();
  readAgain();
});
for (const type of ['dragover', 'dragleave', 'drop'] as const) {
  document.addEventListener(type, (event) => {
    event.preventDefault();
    document.body.classList.toggle('dropping', type === 'dragover');
    if (type === 'drop') openFiles([...(event.dataTransfer?.files ?? [])]);
  });
}

for (const id of ['method', 'aim']) byId(id).addEventListener('input', () => session?.refresh());
byId('subject').addEventListener('input', () => session?.refresh('cloud'));
byId('viewpoint').addEventListener('input', () => session?.refresh('view'));
onPress('download', async () => session?.download());
onPress('race', async () => session?.race());

start().catch(report);
