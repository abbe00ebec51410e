// The learned model of a chain's moves: the network's opinion, mixed with counters that follow this frame.

import { codeBit } from '../runtime/entropy/coder';
import { learnBit, logitOf } from '../runtime/entropy/counter';
import { codeMixed, setMixerInput, UNIT_WEIGHT } from '../runtime/entropy/mixer';
import { bitCost, MAX_LOGIT, squash } from '../runtime/entropy/probability';
import { LinkMask } from '../runtime/grid';
import { clamp } from '../runtime/math';
import { getI32, imul, Pointer, setI32 } from '../runtime/mem';
import { getOutput, Network } from '../runtime/network/network';
import { HISTORY_BITS, MIXER_RATE, MOVE_MEMORY, STRAY_MIXER_RATE } from './format';
import {
  HINT_CONTEXTS,
  HINT_INPUTS,
  HINT_TRUSTS,
  HintField,
  hintContext,
  hintTrust,
  leadingNetwork,
  readHint,
} from './hint';
import { predictAfterInputs } from './light';
import { LIGHT_HINT_INPUTS, readLightHint } from './light-hint';
import { forgetHabits, predictMove } from './outlook';
import {
  HAND,
  Move,
  RECENT,
  RUN,
  STOP,
  STOPS,
  STRAIGHT,
  TURN_AGAIN,
  TURN_BACK,
  TURNS,
  TURNS_AGAIN,
  Walker,
} from './walker';

const HISTORY_INPUTS = 2;
const MAX_COUNTED = HISTORY_INPUTS + HINT_INPUTS;
/** Each context has a counter for each bin, padded to four. */
const BINS = 4;

// The model's memory, in i32.
const HINT_COUNTERS = BINS * (HISTORY_INPUTS << HISTORY_BITS);
const WEIGHTS = HINT_COUNTERS + BINS * HINT_INPUTS * HINT_CONTEXTS;
const WEIGHT_SETS = BINS * HINT_TRUSTS;
const CONTEXTS = WEIGHTS + WEIGHT_SETS * (1 + MAX_COUNTED);

let network: Network = 0;
let model: Pointer = 0;
let hint: LinkMask = 0;
let isLight = false;

export function moveModelBytes(): i32 {
  return 4 * (CONTEXTS + MAX_COUNTED);
}

/**
 * `memory` is zeroed, or is what an earlier frame left. `hintLinks` may be 0. The light network needs no memory, and
 * has more inputs if there is a hint.
 */
export function useMoveModel(moveNetwork: Network, light: i32, memory: Pointer, hintLinks: LinkMask): void {
  network = moveNetwork;
  isLight = light !== 0;
  model = memory;
  hint = hintLinks;
  forgetHabits();
  if ((isLight && hint === 0) || getI32(model, WEIGHTS) !== 0) return;
  for (let set = 0; set < WEIGHT_SETS; set++) setI32(model, WEIGHTS + set * (1 + MAX_COUNTED), UNIT_WEIGHT);
}

/** What the network alone would charge for a move, after its prediction. @inline */
export function moveCost(moveNetwork: Network, move: Move): i32 {
  const stop = bitCost(i32(move === STOP), squash(getOutput(moveNetwork, STOPS)));
  if (move === STOP) return stop;
  const turn = stop + bitCost(i32(move !== STRAIGHT), squash(getOutput(moveNetwork, TURNS)));
  return move === STRAIGHT
    ? turn
    : turn + bitCost(i32(move === TURN_AGAIN), squash(getOutput(moveNetwork, TURNS_AGAIN)));
}

/** Directions are absolute here, so that the counters learn the slopes that this frame repeats. @inline */
function chooseHistory(input: i32, steps: i32, walker: Walker): void {
  const hash = imul(steps + imul(2 * getI32(walker, RUN) + (getI32(walker, HAND) >> 1), 0x2f0b4c47), 0x5bd1e995);
  setI32(model, CONTEXTS + input, BINS * ((input << HISTORY_BITS) | (hash >>> (32 - HISTORY_BITS))));
}

/** Codes a bin with the mix of a network's opinion and the first `counted` counters. @inline */
function codeCounted(bin: i32, wanted: bool, leader: Network, counted: i32, trust: i32, rate: i32): bool {
  setMixerInput(0, clamp(getOutput(leader, bin), -MAX_LOGIT, MAX_LOGIT));
  for (let i = 0; i < counted; i++) setMixerInput(1 + i, logitOf(model, getI32(model, CONTEXTS + i) + bin));
  const weights = model + 4 * (WEIGHTS + (bin * HINT_TRUSTS + trust) * (1 + MAX_COUNTED));
  const bit = codeMixed(i32(wanted), weights, 1 + counted, rate);
  for (let i = 0; i < counted; i++) learnBit(model, getI32(model, CONTEXTS + i) + bin, bit, MOVE_MEMORY);
  return bit !== 0;
}

function codeHinted(bin: i32, wanted: bool): bool {
  const rate = hintTrust() !== 0 ? MIXER_RATE : STRAY_MIXER_RATE;
  return codeCounted(bin, wanted, leadingNetwork(network), MAX_COUNTED, hintTrust(), rate);
}

/** Without a hint, counters add next to nothing but on whether the chain turns. @inline */
function codeBin(bin: i32, wanted: bool): bool {
  if (hint !== 0) return codeHinted(bin, wanted);
  if (bin === TURNS) return codeCounted(bin, wanted, network, HISTORY_INPUTS, 0, MIXER_RATE);
  return codeAlone(bin, wanted);
}

/** @inline */
function codeAlone(bin: i32, bit: bool): bool {
  return codeBit(i32(bit), squash(getOutput(network, bin))) !== 0;
}

/** Through a group, counters learn the slopes that its frames repeat. */
function codeTurn(turns: bool, walker: Walker): bool {
  chooseHistory(0, getI32(walker, RECENT) & 0xfff, walker);
  chooseHistory(1, getI32(walker, RECENT) & 0xfffffff, walker);
  return codeCounted(TURNS, turns, network, HISTORY_INPUTS, 0, MIXER_RATE);
}

/** @inline */
function codeLightMove(move: Move, walker: Walker, links: LinkMask, stride: i32): Move {
  if (hint !== 0)
    readLightHint(network, getI32(hint, HintField.memory), getI32(hint, HintField.ridges), walker, stride);
  predictAfterInputs(network, walker, links, stride, hint !== 0 ? LIGHT_HINT_INPUTS : 0);
  if (codeAlone(STOPS, move === STOP)) return STOP;
  if (!(hint !== 0 ? codeTurn(move !== STRAIGHT, walker) : codeAlone(TURNS, move !== STRAIGHT))) return STRAIGHT;
  return codeAlone(TURNS_AGAIN, move === TURN_AGAIN) ? TURN_AGAIN : TURN_BACK;
}

function codeFullMove(move: Move, walker: Walker, links: LinkMask, stride: i32): Move {
  predictMove(network, walker, links, stride);
  chooseHistory(0, getI32(walker, RECENT) & 0xfff, walker);
  chooseHistory(1, getI32(walker, RECENT) & 0xfffffff, walker);
  if (hint !== 0) {
    readHint(hint, walker, stride);
    for (let i = 0; i < HINT_INPUTS; i++) {
      setI32(model, CONTEXTS + HISTORY_INPUTS + i, HINT_COUNTERS + BINS * (i * HINT_CONTEXTS + hintContext(i)));
    }
  }
  if (codeBin(STOPS, move === STOP)) return STOP;
  if (!codeBin(TURNS, move !== STRAIGHT)) return STRAIGHT;
  return codeBin(TURNS_AGAIN, move === TURN_AGAIN) ? TURN_AGAIN : TURN_BACK;
}

/** @inline */
export function codeMove(move: Move, walker: Walker, links: LinkMask, stride: i32): Move {
  return isLight ? codeLightMove(move, walker, links, stride) : codeFullMove(move, walker, links, stride);
}

/** The network's price for the move that was just coded. @inline */
export function codedMoveCost(move: Move): i32 {
  return moveCost(network, move);
}
