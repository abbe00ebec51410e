import { writeColor } from '../../formats/index.js';
import { type CalibratedScene, type CalibratedView, type RectifiedScene, synthesizeView } from '../../index.js';
import { scaledCamera } from '../../views/cameras.js';
import type { RenderFlags } from '../commands/render.js';
import { usage } from '../failure.js';
import { openCalibration } from '../frames/calibration.js';
import { readPhoto } from '../frames/color.js';
import { onlyFrame, withSource } from '../frames/source.js';
import type { Source } from '../frames/types.js';
import { inputName } from '../io/input.js';
import { checkPictureOutput, writeOutput } from '../io/output.js';
import { announce, checkReport, terminalListener } from '../report.js';
import { size } from '../words.js';

type View = CalibratedView & { inputBytes: number };

/** `colorFlag` is the flag that gave `flags.color`. */
async function readView(path: string, colorFlag: string, flags: RenderFlags): Promise<View> {
  const name = inputName(path);
  const read = async (source: Source) => ({ ...(await onlyFrame(source)), inputBytes: source.size() });
  const frame = await withSource(path, flags, terminalListener(name, flags), read);
  const { map: depth, camera: posed = depth.camera, color: ownPhoto, inputBytes } = frame;
  const color = flags.color === undefined ? ownPhoto?.() : await readPhoto(flags.color, flags);
  if (!color) throw usage(`${name} holds no photo; give one with ${colorFlag}`);
  // The flags describe the map, and a view's camera counts the pixels of its photo.
  return { color, depth, camera: posed && scaledCamera(posed, depth, color), baseline: flags.baseline, inputBytes };
}

async function sceneOf(views: CalibratedView[], flags: RenderFlags): Promise<RectifiedScene | CalibratedScene> {
  const { position = 0.5, baseline, move, to } = flags;
  if (!move && to === undefined) {
    const [left, right] = views.map(({ color, depth }) => ({ color, depth }));
    return { left, right, position, baseline };
  }
  const [{ color, camera: first }] = views;
  if (!first) throw usage(`${move ? '--move' : '--to'} needs the view's own camera; give --camera or --calibration`);
  const camera =
    to === undefined ? first : (await (await openCalibration(to, terminalListener(to, flags)))(color.height)).camera;
  const { translation = [0, 0, 0] } = camera as { translation?: ArrayLike<number> };
  // The world moves the other way, as the camera sees it.
  return { views, camera: { ...camera, translation: Array.from(translation, (along, i) => along - (move?.[i] ?? 0)) } };
}

export async function renderAction(leftPath: string, rightPath: string | undefined, flags: RenderFlags): Promise<void> {
  const { output, rightColor, rightCalibration } = flags;
  const isPosed = flags.move !== undefined || flags.to !== undefined;
  if (rightPath === undefined && (rightColor ?? rightCalibration) !== undefined) {
    throw usage('--right-color and --right-calibration need a second depth map');
  }
  if (rightPath !== undefined && isPosed && rightCalibration === undefined) {
    throw usage("--move and --to need the second view's place; give --right-calibration");
  }
  if (rightCalibration !== undefined && !isPosed) throw usage('--right-calibration needs --to or --move');
  checkReport(output, flags);
  await checkPictureOutput(output, flags);

  const views = [await readView(leftPath, '--color', flags)];
  if (rightPath !== undefined) {
    const calibration = rightCalibration ?? flags.calibration;
    views.push(await readView(rightPath, '--right-color', { ...flags, color: rightColor, calibration }));
  }
  const picture = synthesizeView(
    await sceneOf(
      views.map(({ inputBytes, ...view }) => view),
      flags,
    ),
  );
  const length = await writeOutput(output, await writeColor(picture), flags);
  const outcome = { input: leftPath, output, frames: 1, inputBytes: views[0].inputBytes, bytes: length };
  await announce(outcome, flags, [`${picture.width}×${picture.height} colour`, size(length)]);
}
