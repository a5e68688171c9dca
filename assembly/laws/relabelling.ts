// The outcome of a row's contest between labellings. The law is (height, 4·labellings + result, winner, 0).
import { logChiSquareTail } from "../math/normal";
import { Span } from "../memory/span";
import { countAt, Fault, refuseIf } from "./checks";
import { Family, record, row, setRecord } from "./family";
import { Listed } from "./listed";

/** A height counts in this many parts of a score's unit. */
export const HEIGHT_UNIT: f64 = 256.0;
export const MOST_LABELLINGS: i32 = 35;

export const enum Result {
  None,
  Win,
  Loss,
}

const ONE = changetype<Span<f64>>(memory.data<f64>([1.0]));
let logP: f64 = 0.0;

export function labellingsOf(law: Span<f64>): i32 {
  return i32(law[1]) >> 2;
}

export function resultOf(law: Span<f64>): Result {
  return i32(law[1]) & 3;
}

export function useContests(): void {
  Family.define(4, fold, unfold, load);
  Family.usualParameter = 0.0;
}

function fold(): i32 {
  refuseIf(countAt(1) > f64(MOST_LABELLINGS), 1, Fault.RangeTooLarge);
  refuseIf(countAt(2) > f64(Result.Loss), 2, Fault.RangeTooLarge);
  setRecord(countAt(0), 4.0 * row[1] + row[2], countAt(3), 0.0, 0.0);
  return 0;
}

function unfold(_orientation: i32): void {
  row[0] = record[0];
  row[1] = f64(labellingsOf(record));
  row[2] = f64(resultOf(record));
  row[3] = record[2];
}

/** A winner's class has the nominal p of its height, and any other class 1. No procedure rests on these. */
function load(parameters: Span<f64>): void {
  logP = resultOf(parameters) === Result.Win ? logChiSquareTail(parameters[0] / HEIGHT_UNIT) : 0.0;
  Listed.begin(
    (): void => Listed.setSupport(ONE, ONE, 1),
    (_outcome: f64): f64 => (logP < -600.0 ? logP : Math.exp(logP)),
  );
}
