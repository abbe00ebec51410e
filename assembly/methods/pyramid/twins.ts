// Twins are the children of a node that share a quadrant. The node's three details move them together.

import { isDecoding } from '../../runtime/entropy/coder';
import { DETAILS } from './family';
import { chooseIndex, codeIndex, startTwins } from './quantize';
import { changeValue } from './records';
import { areaOf, Entry, entryNode, entryQuadrant, field, MEANS, Node, nextEntry, recordOf, Tier, VALUES } from './tier';

/** @inline */
function errorOf(fine: Tier, node: Node): f64 {
  return isDecoding() ? 0 : f64(field(fine, MEANS, node) - field(fine, VALUES, node));
}

/** A further detail sets each twin against all that follow it in its quadrant. Returns the sum of their magnitudes. */
export function codeTwins(fine: Tier, children: Entry, unit: f64): i32 {
  startTwins();
  let activity = 0;
  for (let entry = children; entry !== 0; ) {
    const quadrant = entryQuadrant(entry);
    let restArea: f64 = 0;
    let restError: f64 = 0;
    for (let twin = entry; twin !== 0 && entryQuadrant(twin) === quadrant; twin = nextEntry(twin)) {
      const area = f64(areaOf(fine, recordOf(fine, entryNode(twin))));
      restArea += area;
      restError += area * errorOf(fine, entryNode(twin));
    }
    // What the details so far have added to all the children that are left.
    let carried: f64 = 0;
    for (; entry !== 0 && entryQuadrant(entry) === quadrant; entry = nextEntry(entry)) {
      const child = entryNode(entry);
      const area = f64(areaOf(fine, recordOf(fine, child)));
      restArea -= area;
      restError -= area * errorOf(fine, child);
      let change = carried;
      if (restArea > 0) {
        const norm = sqrt((area * restArea) / (area + restArea));
        const steps = (norm * (errorOf(fine, child) - restError / restArea)) / unit;
        const index = codeIndex(DETAILS - 1, chooseIndex(DETAILS - 1, steps));
        change += (f64(index) * unit * norm) / area;
        carried -= (f64(index) * unit * norm) / restArea;
        activity = min(activity + abs(index), 255);
      }
      changeValue(fine, child, change);
    }
  }
  return activity;
}
