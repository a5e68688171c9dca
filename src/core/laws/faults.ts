import { badValue } from "../check/columns.js";
import { DiscreteFdrError } from "../errors.js";
import { FAULTS, type Fault } from "./law.js";
import type { Rows } from "./rows.js";
import { type LawName, lawOf } from "./table.js";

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
