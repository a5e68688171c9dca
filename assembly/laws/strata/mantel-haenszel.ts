// The sum of the first cells of independent 2×2 tables with fixed margins. The law is the range of the sum, then the
// strata in ascending order, so that rows which differ only in the order of their strata share it.
import { Span } from "../../memory/span";
import { SMALLEST_PLAIN } from "../../p-values/tails";
import { checkTotal, countAt, Fault, LARGEST_TOTAL, refuseIf } from "../checks";
import { Alternative, Family, record, row } from "../family";
import { Listed, lawSpace } from "../listed";
import { BY_WEIGHT, orderedP, orderOutcomes } from "../order-outcomes";
import { convolve, Sum, tableRoom } from "./convolve";
import { farLogP } from "./far-tail";
import { STRATUM_WIDTH, UNDERFLOW_FLOOR } from "./stratum";

/** 2^22. A convolution takes time in proportion to the range. */
const LARGEST_RANGE: f64 = 4194304.0;

/** The `size` outcomes from `first` on are listed. Beyond them the weights underflow. */
let size = 0;
let first: f64 = 0.0;
let mode: f64 = 0.0;
let room = changetype<Span<f64>>(0);

export function useMantelHaenszel(strata: i32): void {
  Family.define(4 * strata, fold, unfold, load);
  Family.lawWidth = 1 + STRATUM_WIDTH * strata;
  Sum.count = strata;
}

function fold(): i32 {
  let total = 0.0;
  let range = 0.0;
  let outcome = 0.0;
  for (let index = 0; index < Sum.count; index++) {
    const a = countAt(4 * index);
    const b = countAt(4 * index + 1);
    const c = countAt(4 * index + 2);
    const d = countAt(4 * index + 3);
    const s = min(a, d) + min(b, c) + 0.0;
    total += a + b + c + d;
    range += s;
    outcome += min(a, d);
    refuseIf(range > LARGEST_RANGE, 4 * index, Fault.RangeTooLarge);
    // A stratum with a zero margin has one outcome, whatever its other margins.
    insertStratum(index, s, s > 0.0 ? Math.abs(a - d) : 0.0, s > 0.0 ? Math.abs(b - c) : 0.0);
  }
  checkTotal(total, LARGEST_TOTAL, Family.columns);
  record[0] = range;
  record[Family.lawWidth] = outcome;
  return 0;
}

function insertStratum(sorted: i32, s: f64, adGap: f64, bcGap: f64): void {
  let place = record.from(1 + STRATUM_WIDTH * sorted);
  for (; sorted > 0; sorted--) {
    const other = place.from(-STRATUM_WIDTH);
    if (other[0] !== s ? other[0] < s : other[1] !== adGap ? other[1] < adGap : other[2] <= bcGap) break;
    for (let field = 0; field < STRATUM_WIDTH; field++) place[field] = other[field];
    place = other;
  }
  place[0] = s;
  place[1] = adGap;
  place[2] = bcGap;
}

function unfold(_orientation: i32): void {
  let rest = record[Family.lawWidth];
  for (let index = 0; index < Sum.count; index++) {
    const stratum = record.from(1 + STRATUM_WIDTH * index);
    const cells = row.from(4 * index);
    cells[0] = min(rest, stratum[0]);
    cells[1] = stratum[0] - cells[0];
    cells[2] = cells[1] + stratum[2];
    cells[3] = cells[0] + stratum[1];
    rest -= cells[0];
  }
}

function load(parameters: Span<f64>): void {
  Sum.range = parameters[0];
  Sum.strata = parameters.from(1);
  Listed.begin(list, encodedP);
}

function list(): void {
  const length = tableRoom();
  room = lawSpace(6 * length);
  convolve(1.0, UNDERFLOW_FLOOR, room);
  size = Sum.size;
  first = Sum.first;
  mode = Sum.mode;
  orderOutcomes(Sum.weights, size, BY_WEIGHT, room.from(3 * length));
}

function encodedP(x: f64): f64 {
  Listed.complete();
  if (x >= first && x < first + f64(size)) {
    const p = orderedP(i32(x - first));
    if (p >= SMALLEST_PLAIN) return p;
  } else if (Family.alternative === (x > mode ? Alternative.Less : Alternative.Greater)) {
    return 1.0;
  }
  return farLogP(x, mode, room);
}
