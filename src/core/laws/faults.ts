import { badValue } from "../check/columns.js";
import { DiscreteFdrError } from "../errors.js";
import type { Fault } from "./law.js";
import type { Rows } from "./rows.js";
import { type LawName, lawOf } from "./table.js";

export const COUNT_RULE = "a count must be a whole number of at least 0";
export const P_VALUE_RULE = "a p-value must be between 0 and 1";

/** The code and the usual wording of each `Fault` in assembly/laws/checks.ts, in its order. */
const FAULTS: Record<Fault, [code: string, rule: string]> = {
  NotACount: ["invalid-count", COUNT_RULE],
  TotalTooLarge: ["limit-exceeded", "a row's total may be at most 2^40"],
  AboveTrials: ["invalid-count", "it must not exceed n"],
  NotAPValue: ["invalid-p-value", P_VALUE_RULE],
  NotAProbability: ["invalid-parameter", "it must be between 0 and 1"],
  NotPositive: ["invalid-parameter", "it must be above 0"],
  Negative: ["invalid-parameter", "it must be finite and at least 0"],
  OutOfScale: ["limit-exceeded", "it must be between 1e-100 and 1e100"],
  LoneInfinity: ["invalid-parameter", "it may be infinite only if the other size is too"],
  OffSupport: ["invalid-p-value", "it is not in its support"],
  NoSuchSupport: ["invalid-parameter", "it must be the position of one of the supports, from 0"],
  NoOutcomes: ["invalid-parameter", "it must be at least 1"],
  RangeTooLarge: ["limit-exceeded", "the row has too many possible outcomes"],
};

/** `computed` has the values of the row that kernels gave. */
export function faultError(
  test: LawName,
  rows: Rows,
  row: number,
  fault: number,
  column: number,
  computed: number[] = [],
): DiscreteFdrError {
  const { faults, rowOption } = lawOf(test);
  const values = rows.columns.map(([, given], j) => computed[j] ?? (typeof given === "number" ? given : given[row]));
  const [kind, [code, usualRule]] = Object.entries(FAULTS)[fault - 1];
  const rule = faults?.[kind as Fault]?.(values) ?? usualRule;
  const [name, given] = rows.columns[column];
  if (typeof given !== "number") return badValue(code, name, row, values[column], rule);
  const isOption = name === rowOption;
  const message = `${isOption ? "Option" : "Parameter"} ‹${name}› is ${given}: ${rule}.`;
  return new DiscreteFdrError(isOption ? "invalid-option" : code, message, { column: name, value: given });
}
