// The labellings of the current row that keep each stratum's group sizes. Labelling 0 is the true one.
// A labelling has a bit for each slot, which is set if the sample there is in the leading group.
import { MOST_LABELLINGS } from "../../laws/relabelling";
import { mix } from "../../math/random/source";
import { Span, span, zeros } from "../../memory/span";
import { Labels } from "../block";
import { Cells } from "./cells";
import { mostSlots, Row, Stratum, seatRow, sortRow, stratumAt } from "./row";

/** Where there are too many to list, the true labelling and 19 others are taken. */
const DRAWN: i32 = 20;
/** Among half as many labellings, two draws are the same less often than their hashes would be. */
const COUNTLESS: f64 = 1e20;
/** Labellings come two to a vector, so there is room for an even number. */
export const LABELLING_ROOM: i32 = MOST_LABELLINGS + 1;

export class Labellings {
  static count: i32 = 0;
  static areAll: bool = false;
  static bits: Span<u8> = changetype<Span<u8>>(0);
  /** The bytes from one labelling to the next. A word may be written at any stratum's first byte. */
  static stride: i32 = 0;
}

/** A row with every sample has too many labellings to list. */
let mayDraw = false;
/** While labellings are listed: each stratum's members. */
let members = changetype<Span<u64>>(0);
/** While they are drawn: a hash of each. */
const signatures = changetype<Span<u64>>(memory.data(8 * DRAWN, 16));
/** What `secondGroupOf` has found since they were listed, or 0. */
const secondGroups = changetype<Span<f64>>(memory.data(8 * LABELLING_ROOM, 16));

/** Multiplies a count by the ways to choose among a stratum's samples, until it is `COUNTLESS`. */
function timesChoices(count: f64, size: i32, chosen: i32): f64 {
  let divisor = 1.0;
  for (let i = 0; i < min(chosen, size - chosen) && count < COUNTLESS * divisor; i++) {
    count *= f64(size - i);
    divisor *= f64(i + 1);
  }
  return count / divisor;
}

export function reserveLabellings(): void {
  Labellings.stride = (mostSlots() >> 3) + 8;
  Labellings.bits = zeros<u8>(LABELLING_ROOM * Labellings.stride);
  members = span<u64>(Labels.strataCount);
  let count = 1.0;
  let isEven = true;
  for (let starts = Cells.starts, left = Labels.strataCount; left > 0; left--, starts = starts.from(2)) {
    count = timesChoices(count, starts[2] - starts[0], starts[1] - starts[0]);
    if (2 * starts[1] !== starts[0] + starts[2]) isEven = false;
  }
  mayDraw = (isEven ? 0.5 * count : count) > f64(MOST_LABELLINGS);
}

/** Then a labelling and its mirror image are one. */
function isEvenlySplit(): bool {
  for (let i = 0; i < Row.strata; i++) if (2 * stratumAt(i).leadingSize !== stratumAt(i).size) return false;
  return true;
}

/** Of the seated row. It is only a bound once they are countless. */
function countLabellings(): f64 {
  let count = 1.0;
  for (let i = 0; i < Row.strata; i++) count = timesChoices(count, stratumAt(i).size, stratumAt(i).leadingSize);
  return isEvenlySplit() ? 0.5 * count : count;
}

/** The address of a labelling's bits for a stratum. */
export function bitsOf(labelling: i32, stratum: Stratum): usize {
  return Labellings.bits.address(labelling * Labellings.stride + (stratum.start >> 3));
}

/** A word with so many of its lowest bits set, for any count. */
function lowBits(count: i32): u64 {
  return count >= 64 ? u64.MAX_VALUE : (u64(1) << max(0, count)) - 1;
}

function takeTrueLabelling(): void {
  Labellings.count = 1;
  for (let i = 0; i < Row.strata; i++) {
    const stratum = stratumAt(i);
    for (let bit = 0; bit < stratum.size; bit += 64)
      store<u64>(bitsOf(0, stratum) + (bit >> 3), lowBits(stratum.leadingSize - bit));
  }
}

/** The next greater word with as many bits set. */
function nextChoice(word: u64): u64 {
  const carried = word + (word & (0 - word));
  return carried | ((word ^ carried) >> (2 + ctz(word)));
}

/**
 * Counts through the strata's choices as an odometer does. The last slot joins the leading group only in the second
 * half, so where mirror images are one, the first half has one of each.
 */
function listAll(count: i32): void {
  for (let i = 0; i < Row.strata; i++) members[i] = lowBits(stratumAt(i).leadingSize);
  for (let labelling = 0; labelling < count; labelling++) {
    secondGroups[labelling] = 0.0;
    for (let i = 0, carries = true; i < Row.strata; i++) {
      const stratum = stratumAt(i);
      store<u64>(bitsOf(labelling, stratum), members[i]);
      if (!carries) continue;
      members[i] = nextChoice(members[i]);
      carries = members[i] >> stratum.size !== 0;
      if (carries) members[i] = lowBits(stratum.leadingSize);
    }
  }
  Labellings.count = count;
}

/** Knuth's linear congruential generator. Its upper half picks a slot; for 64 coins it is mixed first. */
function nextState(state: u64): u64 {
  return state * 6364136223846793005 + 1442695040888963407;
}

/**
 * Tosses a coin for each sample, and then moves samples at random out of the group that has too many. No sample is
 * favoured, so every choice of the right size is as likely. A very small group starts empty instead. Returns the
 * generator's state.
 */
function drawMembers(words: Span<u64>, size: i32, wanted: i32, state: u64): u64 {
  const isLopsided = 4 * min(wanted, size - wanted) < size;
  let surplus = -wanted;
  for (let bit = 0; bit < size; bit += 64) {
    state = nextState(state);
    const word = (isLopsided ? -u64(wanted > size - wanted) : inline.always(mix(state))) & lowBits(size - bit);
    words[bit >> 6] = word;
    surplus += i32(popcnt(word));
  }
  const staying = u64(surplus < 0);
  for (let left = u64(abs(surplus)); left > 0; ) {
    state = nextState(state);
    const slot = ((state >> 32) * u64(size)) >> 32;
    const word = words[i32(slot >> 6)];
    const moves = ((word >> slot) & 1) ^ staying;
    words[i32(slot >> 6)] = word ^ (moves << slot);
    left -= moves;
  }
  return state;
}

/** A hash of a labelling. With `hasMirror`, it is also that of the mirror image. */
function signatureOf(labelling: i32, hasMirror: bool): u64 {
  const flip = -(u64(load<u8>(bitsOf(labelling, stratumAt(0)))) & u64(hasMirror));
  let signature: u64 = 1;
  for (let i = 0; i < Row.strata; i++) {
    const stratum = stratumAt(i);
    for (let bit = 0, at = bitsOf(labelling, stratum); bit < stratum.size; bit += 64, at += 8)
      signature = mix(signature + ((load<u64>(at) ^ flip) & lowBits(stratum.size - bit)));
  }
  return signature;
}

function isNew(signature: u64): bool {
  let repeats = 0;
  for (let k = 0, count = Labellings.count; k < count; k++) repeats += i32(signatures[k] === signature);
  return repeats === 0;
}

function drawOthers(seed: f64, mayRepeat: bool): void {
  const hasMirror = isEvenlySplit();
  let state = mix(mix(reinterpret<u64>(seed)) + Row.hash);
  signatures[0] = signatureOf(0, hasMirror);
  while (Labellings.count < DRAWN) {
    for (let i = 0; i < Row.strata; i++) {
      const stratum = stratumAt(i);
      const words = changetype<Span<u64>>(bitsOf(Labellings.count, stratum));
      state = drawMembers(words, stratum.size, stratum.leadingSize, state);
    }
    if (mayRepeat) signatures[Labellings.count] = signatureOf(Labellings.count, hasMirror);
    if (!mayRepeat || isNew(signatures[Labellings.count])) Labellings.count++;
  }
}

/**
 * Seats the given samples, and takes their labellings or only the true one. Those that are drawn follow from the seed
 * and the row's own counts.
 */
export function takeLabellings(seed: f64, onlyTrue: bool): void {
  if (mayDraw && !onlyTrue) sortRow();
  else if (!seatRow()) return;
  takeTrueLabelling();
  if (onlyTrue) return;
  const count = countLabellings();
  Labellings.areAll = count <= f64(MOST_LABELLINGS);
  if (Labellings.areAll) listAll(max(1, i32(count)));
  else drawOthers(seed, count < 0.5 * COUNTLESS);
}

/** A bit for each sample of the block that a listed labelling puts in group 1. The row must have every sample. */
export function secondGroupOf(labelling: i32): f64 {
  if (secondGroups[labelling] > 0.0) return secondGroups[labelling];
  let samples: u64 = 0;
  for (let i = 0; i < Row.strata; i++) {
    const stratum = stratumAt(i);
    const second = load<u64>(bitsOf(labelling, stratum)) ^ (u64(Row.leadingGroup) - 1);
    for (let slot = 0; slot < stratum.size; slot++)
      samples |= ((second >> slot) & 1) << Row.order[stratum.start + slot];
  }
  // Of two mirror images, the one without the first sample stands for both.
  secondGroups[labelling] = f64(i64(samples & 1 && isEvenlySplit() ? samples ^ lowBits(Row.samples) : samples));
  return secondGroups[labelling];
}
