// One number for each of a list of laws.
import { Kind, Law } from "../laws/law";
import { tiedAbove } from "../math/ties";
import { Span } from "../memory/span";
import { centreCdf, hasCentre } from "./centre";
import { Cursor, listedCdfs, listedPoints } from "./cursor";
import { remainingMoment } from "./moments";
import { loadLaw, Weights } from "./weights";

/** Fills in F(t), for t in [0, 1], wherever `cdfs` has NaN. */
export function cdfOfLaws(laws: Span<f64>, lawCount: i32, t: f64, cdfs: Span<f64>): void {
  for (let law = 0; law < lawCount; law++) {
    if (!isNaN(cdfs[law])) continue;
    loadLaw(laws, law, lawCount);
    cdfs[law] = cdfAt(t);
  }
}

export function cdfAt(t: f64): f64 {
  if (tiedAbove(t) >= 1.0) return Law.kind === Kind.Uniform ? t : 1.0;
  const isWalked = Law.kind === Kind.Statistic && !Weights.areTabulated;
  if (isWalked && hasCentre()) {
    const cdf = centreCdf(t);
    if (!isNaN(cdf)) return cdf;
  }
  Cursor.openBefore(t);
  Cursor.advanceTo(t);
  // Where the support jumps, the answer lies far below t and so below the floor that was asked for.
  if (isWalked && Cursor.cdf < 1e-4 * t) {
    Cursor.open(0.0);
    Cursor.advanceTo(t);
  }
  return Cursor.cdf;
}

/** The smallest support point. */
export function minimumOfLaws(laws: Span<f64>, lawCount: i32, minima: Span<f64>): void {
  for (let law = 0; law < lawCount; law++) {
    loadLaw(laws, law, lawCount);
    Cursor.open(0.0);
    minima[law] = Law.kind === Kind.Uniform ? 0.0 : Cursor.next;
  }
}

/** The expected p-value under the null. */
export function meanOfLaws(laws: Span<f64>, lawCount: i32, means: Span<f64>): void {
  for (let law = 0; law < lawCount; law++) {
    loadLaw(laws, law, lawCount);
    let mean = Law.kind === Kind.Even ? 0.5 + 0.5 / Law.high : 0.5;
    if (Law.kind === Kind.Statistic || Law.kind === Kind.Listed) {
      Cursor.open(1.0);
      mean = remainingMoment(false);
    }
    means[law] = mean;
  }
}

/** The number of support points. Counting may stop once it passes `enough`. */
export function supportSizeOfLaws(laws: Span<f64>, lawCount: i32, enough: f64, sizes: Span<f64>): void {
  for (let law = 0; law < lawCount; law++) {
    loadLaw(laws, law, lawCount);
    if (Law.kind === Kind.Uniform) sizes[law] = Infinity;
    else if (Law.kind === Kind.Even) sizes[law] = Law.high;
    else sizes[law] = f64(listPoints(i32(min(enough + 1.0, 2e9)), nowhere, nowhere));
  }
}

/** The support of one discrete law, whose size is known, and F on it. */
export function listSupport(laws: Span<f64>, size: i32, points: Span<f64>, cdfs: Span<f64>): void {
  loadLaw(laws, 0);
  listPoints(size + 1, points, cdfs);
}

const nowhere = changetype<Span<f64>>(0);

/** Counts up to `most` points, and lists them if there is somewhere to. Points that round to one double are one. */
function listPoints(most: i32, points: Span<f64>, cdfs: Span<f64>): i32 {
  let size = 0;
  let last = -1.0;
  for (Cursor.open(0.0); Cursor.next < Infinity && size < most; ) {
    const count = Cursor.list(1.0, listedPoints, listedCdfs);
    for (let i = 0; i < count && size < most; last = listedPoints[i++]) {
      size += i32(listedPoints[i] > last);
      if (points === nowhere) continue;
      points[size - 1] = listedPoints[i];
      cdfs[size - 1] = listedCdfs[i];
    }
  }
  return size;
}

/** The smallest t at which some law's F(t) is above `level`. */
export function firstPointBeyond(laws: Span<f64>, lawCount: i32, level: f64): f64 {
  let first: f64 = Infinity;
  for (let law = 0; law < lawCount; law++) {
    loadLaw(laws, law, lawCount);
    Cursor.openBefore(level);
    Cursor.advanceToCdf(level);
    first = min(first, Cursor.next);
  }
  return first;
}
