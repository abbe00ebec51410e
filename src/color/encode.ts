import { checkChoice, checkColor, checkFields, checkMap, checkObject, mustBe } from '../checks.js';
import { bodyRoom, pictureLength, writePicture } from '../container/picture.js';
import { EdgelError, invalidArgument } from '../errors.js';
import { planEncoding } from '../methods/options.js';
import type { Engine } from '../runtime/engine.js';
import { headerOf } from '../samples.js';
import type { ColorAndDepth } from '../views/types.js';
import type { ColorEncodeOptions } from './api.js';
import { encodeColorPart } from './part.js';

const FIELDS = ['psnr', 'bytes', 'step', 'peak', 'effort', 'contourModel', 'method', 'colorShare', 'compatibility'];
/** The paper's split. */
const DEFAULT_COLOR_SHARE = 0.8;
/** The colour part's frame and header, which holds the photo's mean colour. */
const LEAST_COLOR_BYTES = 16;

function checkView(view: ColorAndDepth): void {
  checkObject(view, 'view');
  const { depth, color } = view;
  checkMap(depth, 'depth');
  checkColor(color, 'color');
  if (color.width !== depth.width || color.height !== depth.height) {
    throw invalidArgument(
      `color is ${color.width}×${color.height}, but must have the size of depth, ${depth.width}×${depth.height}`,
    );
  }
}

export function encodeView(engine: Engine, view: ColorAndDepth, options: ColorEncodeOptions): Uint8Array<ArrayBuffer> {
  checkView(view);
  checkFields(options, 'options', FIELDS);
  checkChoice(options.method, 'options.method', ['wavelet']);
  const { colorShare = DEFAULT_COLOR_SHARE, ...rest } = options;
  const isShare = typeof colorShare === 'number' && colorShare > 0 && colorShare < 1;
  mustBe(isShare, 'options.colorShare', 'above 0 and below 1', colorShare);
  const { method, settings } = planEncoding({ ...rest, method: 'wavelet' });
  const { bytes } = settings;
  const header = headerOf(view.depth);

  const depthBytes = bytes && Math.max(Math.min(Math.round(bytes * (1 - colorShare)), bytes - LEAST_COLOR_BYTES), 1);
  const encodeDepth = () => {
    try {
      return engine.scope(() => method.encode(engine, header, view.depth.data, { ...settings, bytes: depthBytes }));
    } catch (cause) {
      if (!bytes || !(cause instanceof EdgelError) || cause.code !== 'target-unreachable') throw cause;
      const message = `options.bytes leaves ${depthBytes} of its ${bytes} for the depth, which needs more. Raise it, or lower options.colorShare`;
      throw new EdgelError('target-unreachable', message, { cause });
    }
  };
  const payload = encodeDepth();
  const spent = pictureLength({ header, method, payload });
  const room = Math.max((bytes ?? Math.round(spent / (1 - colorShare))) - spent, LEAST_COLOR_BYTES);
  const color = encodeColorPart(engine, header, payload, view.color, bodyRoom(room));
  return writePicture({ header, method, payload: { ...payload, color } });
}
