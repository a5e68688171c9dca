// The sum of all terms but the k − 1 smallest. Terms only grow with t, and k only grows along the grid, so the cut
// between the two sets moves one way through the sorted list of the values that terms take, and meets each once.
import { productError, sumError } from "../../math/exact-product";
import { tiedAbove } from "../../math/ties";
import { allocate, mark, release } from "../../memory/arena";
import { Span, span, zeros } from "../../memory/span";
import { sortByKey } from "../../sort/radix";
import { countUp } from "../vectors";

/** So many rows have a value from one grid point up to another. */
@unmanaged
class Stay {
  from: i32;
  to: i32;
  rows: f64;
}

/** A sum in two parts: it loses most of its value on the way and must not lose its accuracy. */
@unmanaged
class Sum {
  value: f64;
  error: f64;

  @inline
  add(value: f64, error: f64): void {
    this.error += sumError(this.value, value) + error;
    this.value += value;
  }
}

/** What changes at a grid point: the sum above the cut, and the rows below it. */
@unmanaged
class Change extends Sum {
  dropped: f64;
}

const GATHERED: i32 = 256;
const gathered = memory.data(GATHERED * offsetof<Stay>(), 16);
const top = changetype<Sum>(memory.data(offsetof<Sum>(), 16));

function stayAt(list: usize, index: i32): Stay {
  return changetype<Stay>(list + usize(index) * offsetof<Stay>());
}

function changeAt(changes: usize, at: i32): Change {
  return changetype<Change>(changes + usize(at) * offsetof<Change>());
}

/** The values that the cut may meet. */
export class Contested {
  static count: i32 = 0;
  /** The grid point at which the last stays end. */
  static end: i32 = 0;
  static values: Span<f64> = changetype<Span<f64>>(0);
  static stays: usize = 0;

  static reserve(capacity: i32): void {
    Contested.values = span<f64>(capacity);
    Contested.stays = allocate(u64(capacity) * offsetof<Stay>());
    Contested.count = 0;
  }

  @inline
  static add(value: f64, from: i32, to: i32, rows: f64): void {
    const stay = stayAt(Contested.stays, Contested.count);
    Contested.values[Contested.count++] = value;
    stay.from = from;
    stay.to = to;
    stay.rows = rows;
  }

  /** Keeps the values of as many leading grid points as have at most `most`, or of one. Returns that many. */
  static shorten(size: i32, most: i32): i32 {
    const position = mark();
    const starting = zeros<i32>(size);
    const count = Contested.count;
    for (let i = 0; i < count; i++) starting[stayAt(Contested.stays, i).from] += 1;
    let kept = 1;
    for (let total = starting[0]; kept < size && total + starting[kept] <= most; kept++) total += starting[kept];
    release(position);
    Contested.count = 0;
    for (let i = 0; i < count; i++) {
      const stay = stayAt(Contested.stays, i);
      if (stay.from < kept) Contested.add(Contested.values[i], stay.from, min(stay.to, kept), stay.rows);
    }
    return kept;
  }
}

/**
 * At each grid point, with k from `ranks`: the sum of the contested values but the k − 1 smallest, and the k-th smallest,
 * which is infinite if there is none. If `slope` is positive, k is instead raised from `ranks[0]` until the sum is at most
 * slope·k or k passes `rows`, and takes the place of the sum.
 */
export function moveCut(size: i32, ranks: Span<f64>, slope: f64, rows: f64, tops: Span<f64>, cuts: Span<f64>): void {
  const position = mark();
  const count = Contested.count;
  const values = Contested.values;
  const changes = listChanges();
  const order = span<u32>(count);
  countUp(count, order);
  sortByKey(changetype<Span<u64>>(values), order, count);
  top.value = 0.0;
  top.error = 0.0;
  gather(order, 0);
  for (let at = 0, next = 0, dropped = 0.0, k = ranks[0]; at < size; at++) {
    top.add(changeAt(changes, at).value, changeAt(changes, at).error);
    dropped += changeAt(changes, at).dropped;
    if (slope === 0.0) k = ranks[at];
    for (; ; k += 1.0) {
      while (next < count) {
        const stay = stayAt(gathered, next & (GATHERED - 1));
        if (stay.to > at) {
          // A value that is yet to be taken may be passed too: then the one before it has been.
          if (stay.from <= at && dropped + stay.rows >= k) break;
          if (stay.from <= at) dropped += stay.rows;
          drop(values[next], stay, at, changes);
        }
        if ((++next & (GATHERED - 1)) === 0) gather(order, next);
      }
      const cut = next < count ? values[next] : 0.0;
      const part = dropped - (k - 1.0);
      tops[at] = top.value + part * cut + (top.error + productError(part, cut));
      if (slope === 0.0 || k > rows || tops[at] <= tiedAbove(slope * k)) break;
    }
    if (slope > 0.0) tops[at] = k;
    cuts[at] = next < count ? values[next] : Infinity;
  }
  release(position);
}

/** The changes as they would be if the cut stayed below all values. */
function listChanges(): usize {
  const changes = changetype<usize>(zeros<f64>(3 * (Contested.end + 1)));
  for (let i = 0; i < Contested.count; i++) {
    const stay = stayAt(Contested.stays, i);
    const part = stay.rows * Contested.values[i];
    const error = stay.rows === 1.0 ? 0.0 : productError(stay.rows, Contested.values[i]);
    changeAt(changes, stay.from).add(part, error);
    changeAt(changes, stay.to).add(-part, -error);
  }
  return changes;
}

/** Takes a value out of the sum for the rest of its stay. */
function drop(value: f64, stay: Stay, at: i32, changes: usize): void {
  const part = stay.rows * value;
  const error = stay.rows === 1.0 ? 0.0 : productError(stay.rows, value);
  if (stay.from <= at) {
    top.add(-part, -error);
  } else {
    changeAt(changes, stay.from).add(-part, -error);
    changeAt(changes, stay.from).dropped += stay.rows;
  }
  changeAt(changes, stay.to).add(part, error);
  changeAt(changes, stay.to).dropped -= stay.rows;
}

/** Fetches the next stays together, so that their cache misses overlap. */
function gather(order: Span<u32>, first: i32): void {
  const stays = Contested.stays;
  for (let i = 0, count = min(GATHERED, Contested.count - first); i < count; i++) {
    const stay = changetype<usize>(stayAt(stays, order[first + i]));
    store<u64>(changetype<usize>(stayAt(gathered, i)), load<u64>(stay));
    store<u64>(changetype<usize>(stayAt(gathered, i)), load<u64>(stay, 8), 8);
  }
}
