import { Family } from "../laws/family";
import { Kind, Law } from "../laws/law";
import { Listed } from "../laws/listed";
import { tiedAbove } from "../math/ties";
import { Span } from "../memory/span";
import { firstAbove, justAbove } from "../sort/search";
import { left, right, Walk } from "./front";
import { isFar, leapWalk } from "./leap";
import { MOST_LISTED, runWalk } from "./run";
import { startWalk, startWalkNear, stepWalk } from "./walk";

/** Just below the logarithm of the smallest double. */
const LOG_UNDERFLOW: f64 = -746.0;

/** Room for `Cursor.list`. `Cursor.advanceTo` overwrites it. */
export const listedPoints = changetype<Span<f64>>(memory.data((MOST_LISTED + 1) * 8, 16));
export const listedCdfs = changetype<Span<f64>>(memory.data((MOST_LISTED + 1) * 8, 16));

/** A position on the support of the p-value under the law in hand, of any kind. It only moves up. */
export class Cursor {
  /** The largest support point passed, or 0, and F there. */
  static point: f64 = 0.0;
  static cdf: f64 = 0.0;
  /** The point after it, or infinity, and F there. */
  static next: f64 = 0.0;
  static nextCdf: f64 = 0.0;
  /** Points passed, for laws that number them. */
  private static passed: f64 = 0.0;

  /** Goes before the first point. Points far below `floor` may be left out; a floor of 0 keeps every double. */
  static open(floor: f64): void {
    if (Law.kind === Kind.Statistic) {
      startWalk(floor > 0.0 ? Math.log(floor) : LOG_UNDERFLOW);
      Cursor.next = 0.0;
      Cursor.nextCdf = 0.0;
      Cursor.step();
    } else if (Law.kind === Kind.Uniform) {
      Cursor.slideTo(0.0);
    } else {
      if (Law.kind === Kind.Listed) Listed.complete();
      Cursor.jumpTo(0.0);
    }
  }

  /** `open` for a caller who passes every point up to `t` before looking at any. It need not walk through the tails. */
  static openBefore(t: f64): void {
    if (Law.kind === Kind.Statistic && startWalkNear(t)) {
      Cursor.settle(0.0, Walk.p);
      Cursor.nextCdf = Walk.cdf;
    } else {
      Cursor.open(t);
    }
  }

  /** Passes one point. The law must be discrete. */
  static step(): void {
    if (Law.kind !== Kind.Statistic) {
      Cursor.jumpTo(Cursor.passed + 1.0);
      return;
    }
    Cursor.point = Cursor.next;
    Cursor.cdf = Cursor.nextCdf;
    if (Walk.remaining > 0.0) {
      stepWalk();
      Cursor.next = Walk.p;
      Cursor.nextCdf = Walk.cdf;
    } else {
      Cursor.next = Infinity;
      Cursor.nextCdf = Infinity;
    }
  }

  /**
   * Passes the next point and some more up to `t`, and lists them. Returns their number. The lists need room for one
   * more.
   */
  static list(t: f64, points: Span<f64>, cdfs: Span<f64>): i32 {
    points[0] = Cursor.next;
    cdfs[0] = Cursor.nextCdf;
    if (Law.kind === Kind.Statistic) {
      const count = runWalk(tiedAbove(t), points.from(1), cdfs.from(1));
      Cursor.point = points[count - 1];
      Cursor.cdf = cdfs[count - 1];
      Cursor.next = points[count];
      Cursor.nextCdf = cdfs[count];
      return count;
    }
    let count = 1;
    for (Cursor.step(); Law.kind === Kind.Listed && count < MOST_LISTED && Cursor.next <= tiedAbove(t); Cursor.step()) {
      points[count] = Cursor.next;
      cdfs[count++] = Cursor.nextCdf;
    }
    return count;
  }

  /** Passes every point that is at most `t` or tied with it, for t in [0, 1]. */
  static advanceTo(t: f64): void {
    const bound = tiedAbove(t);
    if (Law.kind === Kind.Statistic) {
      if (bound >= 1.0 && !Family.midP) Cursor.settle(1.0, Infinity);
      while (Cursor.next <= bound) {
        Cursor.leapIfFar(t);
        Cursor.list(t, listedPoints, listedCdfs);
      }
    } else if (Law.kind === Kind.Uniform) {
      Cursor.slideTo(t);
    } else if (Law.kind === Kind.Even) {
      Cursor.jumpTo(min(Law.high, Math.floor(bound * Law.high)));
      // The product may round to the other side of a whole number than the point's quotient does.
      if (Cursor.next <= bound) Cursor.step();
    } else {
      Cursor.jumpTo(f64(firstAbove(Listed.points, i32(Cursor.passed), Listed.size, bound)));
    }
  }

  /** Passes every point where F is at most `level`. */
  static advanceToCdf(level: f64): void {
    if (Law.kind === Kind.Even || Law.kind === Kind.Uniform) Cursor.advanceTo(level);
    else {
      for (let steps = 0; Cursor.nextCdf <= tiedAbove(level); steps++) {
        if (steps % MOST_LISTED === 0 && Law.kind === Kind.Statistic) Cursor.leapIfFar(level);
        Cursor.step();
      }
    }
  }

  /** A leap ends just short of `t`, so the next point that it leaves is only passed, and need not be a true one. */
  private static leapIfFar(t: f64): void {
    if (!isFar(t)) return;
    const remaining = Walk.remaining;
    leapWalk(t);
    if (Walk.remaining === remaining) return;
    Cursor.nextCdf = (left.mass + right.mass) / Walk.total;
    Cursor.next = Cursor.nextCdf;
  }

  private static slideTo(t: f64): void {
    Cursor.settle(t, t < 1.0 ? justAbove(tiedAbove(t)) : Infinity);
  }

  private static jumpTo(passed: f64): void {
    Cursor.passed = passed;
    if (Law.kind === Kind.Even) {
      Cursor.settle(passed / Law.high, passed < Law.high ? (passed + 1.0) / Law.high : Infinity);
      return;
    }
    const next = i32(passed);
    Cursor.point = next > 0 ? Listed.points[next - 1] : 0.0;
    Cursor.cdf = next > 0 ? Listed.cdfs[next - 1] : 0.0;
    Cursor.next = next < Listed.size ? Listed.points[next] : Infinity;
    Cursor.nextCdf = next < Listed.size ? Listed.cdfs[next] : Infinity;
  }

  private static settle(point: f64, next: f64): void {
    Cursor.point = point;
    Cursor.cdf = point;
    Cursor.next = next;
    Cursor.nextCdf = next;
  }
}
