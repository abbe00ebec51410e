// Finds a frame's holes, codes them, and puts them back.

import library from '#kernels/lossy';
import { HoleValue, SURVEY_FIELDS, SurveyField } from '../../../assembly/methods/lossy/holes/samples.js';
import type { Engine, Pointer } from '../../runtime/engine.js';
import { allocatePlane, type Grid, planeBytes, putGrid, putPlane } from '../../runtime/grid.js';
import { type Header, holeValue, isFloat, SAMPLE_TYPES } from '../../samples.js';
import { BYTE_RANGE, neighborsOf, type Range } from './range.js';

/** What a frame's holes leave for those of the next. */
export interface HoleHistory {
  kinds?: Uint8Array;
  model?: Uint8Array;
}

export interface HoleCoding {
  /** Since release 1.1, uniform areas are coded in runs, and the model goes on learning through a group. */
  hasRuns?: boolean;
  earlier?: HoleHistory;
}

export interface Holes {
  engine: Engine;
  header: Header;
  grid: Grid;
  range: Range;
  scale: number;
  /** The kind of each pixel's hole, or 0 if the frame has none. */
  kinds: Pointer;
  /** The model that coded them, if it lives on. */
  holeModel?: Pointer;
}

/** The set of kinds in a frame without holes. */
const NO_HOLES = 1;
/** A float this many spans beyond all the others is set aside, so that it does not use up their levels. */
const FAR_GAP = 16;

function putValues(engine: Engine, values: Partial<Record<keyof typeof HoleValue, number>>): Pointer {
  const record: number[] = [];
  for (const [name, value] of Object.entries(values)) record[HoleValue[name as keyof typeof HoleValue]] = value;
  return engine.put(Float64Array.from(record));
}

export function survey(engine: Engine, header: Header, grid: Grid, samples: Pointer) {
  const invalid = holeValue(header);
  if (header.type === 'u8' && Number.isNaN(invalid))
    return { range: BYTE_RANGE, measured: grid.width * grid.height, kinds: 0, kindSet: NO_HOLES };
  const { findHoles } = engine.load(library);
  const kinds = allocatePlane(engine, grid, 1);
  const results = engine.put(new Float64Array(SURVEY_FIELDS));
  const type = SAMPLE_TYPES.indexOf(header.type);
  const find = (far: number) =>
    findHoles(samples, type, kinds, putGrid(engine, grid), putValues(engine, { invalid, far }), results);
  const kindSet = find(Number.NaN);
  const {
    [SurveyField.least]: least,
    [SurveyField.greatest]: greatest,
    [SurveyField.measured]: measured,
    [SurveyField.second]: second,
  } = engine.view(Float64Array, results, SURVEY_FIELDS);
  if (isFloat(header.type) && second > least && greatest - second > FAR_GAP * (second - least)) {
    return { range: { least, greatest: second, far: greatest }, measured, kinds, kindSet: find(greatest) };
  }
  const range = header.type === 'u8' ? BYTE_RANGE : { least, greatest };
  return { range, measured, kinds: kindSet === NO_HOLES ? 0 : kinds, kindSet };
}

/** Writes the kinds to the open stream, or reads them over zeros. Returns the set of them. */
export function codeHoles(holes: Holes, kindSet: number, { hasRuns = false, earlier }: HoleCoding): number {
  const { engine, grid, kinds, holeModel } = holes;
  const kernels = engine.load(library);
  return engine.scope(() => {
    const before = earlier?.kinds ? putPlane(engine, grid, earlier.kinds, 1) : 0;
    const model = holeModel ?? engine.allocate(kernels.maskModelBytes());
    return kernels.codeHoles(kinds, before, putGrid(engine, grid), kindSet, model, Number(hasRuns));
  });
}

export function loadHoleModel(engine: Engine, { hasRuns, earlier }: HoleCoding): Pointer | undefined {
  if (!hasRuns) return undefined;
  return earlier?.model ? engine.put(earlier.model) : engine.allocate(engine.load(library).maskModelBytes());
}

export function rememberHoles({ engine, grid, kinds, holeModel }: Holes): HoleHistory {
  if (!kinds) return {};
  const model = holeModel ? engine.takeBytes(holeModel, engine.load(library).maskModelBytes()) : undefined;
  return { kinds: planeBytes(engine, grid, kinds, 1).slice(), model };
}

/** Writes the holes into the samples that were made of `plane`, and lets no measurement become one. */
export function restoreHoles(
  { engine, header, grid, range, scale, kinds }: Holes,
  samples: Pointer,
  plane: Pointer,
): void {
  const invalid = holeValue(header);
  const isAmong = invalid >= range.least && invalid <= range.greatest;
  if (!kinds && !isAmong) return;
  const [below, above] = neighborsOf(invalid, header.type, range, scale);
  const invalidLevel = invalid * scale - range.least * scale;
  const values = putValues(engine, { invalid, far: range.far ?? 0, invalidLevel, below, above });
  const [type, holes] = [SAMPLE_TYPES.indexOf(header.type), kinds || allocatePlane(engine, grid, 1)];
  const levels = isAmong || isFloat(header.type) ? plane : 0;
  engine.load(library).restoreHoles(samples, type, holes, putGrid(engine, grid), values, levels);
}
