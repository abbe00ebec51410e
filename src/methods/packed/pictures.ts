import type { ExactFrame } from '../exact/frame.js';
import type { Past } from '../exact/history.js';
import { isAllBlank, listsEntries, type Ranked, rankSize } from '../exact/palette.js';
import type { Picture } from './planes.js';

/** Visits the pictures of a stream: the palette as one row, then the ranks, unless the palette leaves no choice. */
export function forEachPicture(
  frame: ExactFrame,
  { palette, ranks }: Ranked,
  past: Past<never>,
  visit: (picture: Picture) => void,
): void {
  if (listsEntries(frame, palette))
    visit({ width: palette.length, height: 1, size: frame.size, values: palette.entries });
  if (isAllBlank(palette)) return;
  const { width, height } = frame;
  visit({ width, height, size: rankSize(frame, palette), values: ranks, earlier: past.previousRanks?.() });
}
