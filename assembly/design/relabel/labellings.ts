// The labellings of the current row that keep each stratum's group sizes. Labelling 0 is the true one.
import { MOST_LABELLINGS } from "../../laws/relabelling";
import { mix, randomBits, seedFromBits } from "../../math/random/source";
import { Span, span } from "../../memory/span";
import { Block, Labels } from "../block";
import { Row } from "./row";

/** Where there are too many to list, the true labelling and 19 others are taken. */
const DRAWN: i32 = 20;
/** From one place's memberships to the next one's. It is even, so that labellings come two to a vector. */
export const LABELLING_STRIDE: i32 = MOST_LABELLINGS + 1;

export class Labellings {
  static count: i32 = 0;
  static areAll: bool = false;
  /** For each place and labelling: 1 if the sample is in the leading group, or else 0. */
  static memberships: Span<f64> = changetype<Span<f64>>(0);
}

/** The borders of the row whose labellings are listed. Most rows have the same, and reuse the list. */
let listedBorders = changetype<Span<i32>>(0);
let listedStrata = -1;
/** A labelling is known by the exclusive or of its members' marks. */
let marks = changetype<Span<u64>>(0);
const signatures = changetype<Span<u64>>(memory.data(8 * LABELLING_STRIDE, 16));
let shuffled = changetype<Span<i32>>(0);

export function reserveLabellings(): void {
  Labellings.memberships = span<f64>(LABELLING_STRIDE * Block.samples);
  listedBorders = span<i32>(2 * Labels.strataCount + 1);
  listedStrata = -1;
  marks = span<u64>(Block.samples);
  shuffled = span<i32>(Block.samples);
  for (let place = 0; place < Block.samples; place++) marks[place] = mix(u64(place + 1));
}

/** Then a labelling and its mirror image are one. */
function isEvenlySplit(): bool {
  const borders = Row.borders;
  for (let at = 0; at < 2 * Row.strata; at += 2)
    if (2 * borders[at + 1] !== borders[at] + borders[at + 2]) return false;
  return true;
}

/** It stops counting once there are too many to list. */
function countLabellings(): f64 {
  let count = isEvenlySplit() ? 0.5 : 1.0;
  for (let at = 0; at < 2 * Row.strata; at += 2) {
    const size = Row.borders[at + 2] - Row.borders[at];
    const leading = Row.borders[at + 1] - Row.borders[at];
    for (let i = 0; i < min(leading, size - leading) && count <= f64(MOST_LABELLINGS); i++) {
      count = (count * f64(size - i)) / f64(i + 1);
    }
  }
  return count;
}

/** Makes the true labelling the only one. */
export function listTrueLabelling(): void {
  listedStrata = -1;
  Labellings.count = 1;
  signatures[0] = 0;
  for (let border = 0; border < 2 * Row.strata; border++) {
    for (let place = Row.borders[border]; place < Row.borders[border + 1]; place++) {
      Labellings.memberships[LABELLING_STRIDE * place] = f64(1 - (border & 1));
      if ((border & 1) === 0) signatures[0] ^= marks[place];
    }
  }
}

/** Keeps the labelling after the last, unless it or its mirror image is there already. */
function keepIfNew(signature: u64, mirror: u64): void {
  for (let k = 0; k < Labellings.count; k++) if (signatures[k] === signature || signatures[k] === mirror) return;
  signatures[Labellings.count++] = signature;
}

/** What turns a signature into that of the mirror image, or 0 if that is no labelling. */
function mirrorMark(): u64 {
  let mark: u64 = 0;
  if (isEvenlySplit()) for (let place = 0; place < Row.samples; place++) mark ^= marks[place];
  return mark;
}

/** Tries every choice of `wanted` more members from `place` on. `chosen` has a bit for each so far. */
function listFrom(stratum: i32, place: i32, wanted: i32, chosen: u64): void {
  const end = Row.borders[2 * stratum + 2];
  if (wanted > 0) {
    for (let next = place; next + wanted <= end; next++)
      listFrom(stratum, next + 1, wanted - 1, chosen | (u64(1) << next));
  } else if (stratum + 1 < Row.strata) {
    listFrom(stratum + 1, end, Row.borders[2 * stratum + 3] - end, chosen);
  } else {
    let signature: u64 = 0;
    for (let own = 0; own < Row.samples; own++) {
      const isMember = (chosen >> own) & 1;
      Labellings.memberships[LABELLING_STRIDE * own + Labellings.count] = f64(i32(isMember));
      signature ^= marks[own] * isMember;
    }
    keepIfNew(signature, signature ^ mirrorMark());
  }
}

/** A labelling at random, by the first steps of a Fisher-Yates shuffle within each stratum. Returns its signature. */
function drawLabelling(memberships: Span<f64>): u64 {
  let signature: u64 = 0;
  for (let at = 0; at < 2 * Row.strata; at += 2) {
    const start = Row.borders[at];
    const middle = Row.borders[at + 1];
    const end = Row.borders[at + 2];
    for (let place = start, bits: u64 = 0; place < middle; place++, bits >>= 32) {
      if (((place - start) & 1) === 0) bits = inline.always(randomBits());
      const other = place + i32((u64(u32(bits)) * u64(end - place)) >> 32);
      const member = shuffled[other];
      shuffled[other] = shuffled[place];
      shuffled[place] = member;
      memberships[LABELLING_STRIDE * member] = 1.0;
      signature ^= marks[member];
    }
    for (let place = middle; place < end; place++) memberships[LABELLING_STRIDE * shuffled[place]] = 0.0;
  }
  return signature;
}

function isListed(): bool {
  if (listedStrata !== Row.strata) return false;
  for (let border = 0; border <= 2 * Row.strata; border++)
    if (listedBorders[border] !== Row.borders[border]) return false;
  return true;
}

/** Drawn labellings follow from the seed and the row's own data. */
export function listLabellings(seed: f64): void {
  if (inline.always(isListed())) return;
  listTrueLabelling();
  Labellings.areAll = countLabellings() <= f64(MOST_LABELLINGS);
  if (Labellings.areAll) {
    listFrom(0, 0, Row.borders[1], 0);
    listedStrata = Row.strata;
    listedBorders.copy(Row.borders, 2 * Row.strata + 1);
    return;
  }
  seedFromBits(reinterpret<u64>(seed), Row.hash);
  for (let place = 0; place < Row.samples; place++) shuffled[place] = place;
  for (const mirror = mirrorMark(); Labellings.count < DRAWN; ) {
    const signature = drawLabelling(Labellings.memberships.from(Labellings.count));
    keepIfNew(signature, signature ^ mirror);
  }
}

/** A bit for each sample of the block that a listed labelling puts in group 1. */
export function secondGroupOf(labelling: i32): f64 {
  let samples: u64 = 0;
  for (let place = 0; place < Row.samples; place++) {
    const isLeading = Labellings.memberships[LABELLING_STRIDE * place + labelling] > 0.0;
    samples |= u64(i32(isLeading) === Row.leadingGroup) << Row.order[place];
  }
  // Of two mirror images, the one without the first sample stands for both.
  return f64(i64(samples & 1 && isEvenlySplit() ? samples ^ ((u64(1) << Row.samples) - 1) : samples));
}
