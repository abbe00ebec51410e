// Which kinds of frame are worth trying, from how the frames before went. Each try takes time, so a kind that loses
// rests for a while: the longer, the more it lost by.

/** A `hinted` frame is a shaped one that takes only its contours from the frame before. */
export type Kind = 'blocks' | 'shaped' | 'hinted' | 'intra';

export interface Result {
  kind: Kind;
  bits: number;
  /** Rate and distortion together, in bits. */
  cost: number;
  /** While intra frames lead: the frame's squared difference from the one before. */
  change?: number;
}

interface Rest {
  /** In frames. */
  length: number;
  left: number;
  /** At the try before it. */
  cost: number;
  change?: number;
}

export interface Standings {
  /** What won the last frame. */
  leader: Result;
  rests: Partial<Record<Kind, Rest>>;
}

/** Frames of rest for losing by as many bits as the winner took. Each loss in a row also doubles the last rest. */
const REST_PER_LOSS = 60;
const LEAST_REST = 2;
const MOST_REST = 60;
/** Behind intra frames, whose cost says nothing about the motion, a near miss rests no longer than this. */
const MOST_REST_BEHIND_INTRA = 8;
/** And any rest ends when frames differ by only this share of what they did. */
const CALM = 0.4;
/** Intra frames get another try when the leader costs more than the last one did, by this share of its bits. */
const GROWTH = 0.25;
/** A leader whose bits change by this factor may have met another scene. */
const SURPRISE = 2;
/** Added to a frame's bits in all these ratios, since those of a tiny frame mean little. */
const FEW_BITS = 200;

/** Whether to try a kind on a frame that the leader has just coded. */
export function isDue(standings: Standings | undefined, kind: Kind, leader: Result): boolean {
  const rest = standings?.rests[kind];
  if (!rest?.left || leader.bits + FEW_BITS > SURPRISE * ((standings as Standings).leader.bits + FEW_BITS)) return true;
  if (leader.kind === 'intra') return (leader.change ?? 0) < CALM * (rest.change ?? 0);
  // What an intra frame costs does not depend on the motion, so its last try still tells.
  return kind === 'intra' && leader.cost > rest.cost + GROWTH * leader.bits;
}

/** The standings after a frame, for which `results` were tried. */
export function ranked(standings: Standings | undefined, results: readonly Result[], winner: Result): Standings {
  const rests: Standings['rests'] = {};
  for (const [kind, rest] of Object.entries(standings?.rests ?? {}))
    rests[kind as Kind] = { ...rest, left: Math.max(rest.left - 1, 0), change: rest.change ?? winner.change };
  for (const { kind, cost, change } of results) {
    const loss = (cost - winner.cost) / (winner.bits + FEW_BITS);
    const earned = Math.max(Math.round(REST_PER_LOSS * loss), LEAST_REST, 2 * (rests[kind]?.length ?? 0));
    const isHopeful = winner.kind === 'intra' && loss < 1;
    const length = Math.min(earned, isHopeful ? MOST_REST_BEHIND_INTRA : MOST_REST);
    rests[kind] = { length, left: length, cost, change };
  }
  delete rests[winner.kind];
  return { leader: { kind: winner.kind, bits: winner.bits, cost: winner.cost, change: winner.change }, rests };
}
