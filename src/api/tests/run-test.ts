import { isColumn } from "../../core/check/columns.js";
import { checkKeys } from "../../core/check/options.js";
import { tallyRows } from "../../core/classes/tally-rows.js";
import { DiscreteFdrError } from "../../core/errors.js";
import type { Shape } from "../../core/laws/law.js";
import { type Nulls, nullsOf } from "../../core/laws/nulls.js";
import { checkRows, type Rows } from "../../core/laws/rows.js";
import { type LawName, lawOf, TEST_OPTION_KEYS } from "../../core/laws/table.js";
import { FDR_KEYS } from "../../core/procedures/options.js";
import { Tests } from "./tests.js";

const OPTION_NAMES = new Set<string>([
  ...TEST_OPTION_KEYS,
  ...FDR_KEYS,
  "normalize",
  "dispersion",
  "confidence",
  "rho",
]);

/**
 * Refuses a single value with the name of an option among the columns, where it would have no effect. A column of such
 * a name is the caller's data, as `alternative` is in a table of alleles.
 */
export function refuseOptionsAmong(data: unknown, allowed?: string): void {
  if (typeof data !== "object" || data === null || isColumn(data)) return;
  for (const name of Object.keys(data)) {
    if (!OPTION_NAMES.has(name) || name === allowed) continue;
    const value = (data as Record<string, unknown>)[name];
    if (value === undefined || isColumn(value)) continue;
    const message = `${name} is an option, but stands among the columns. Pass it in the options of the function that takes it.`;
    throw new DiscreteFdrError("invalid-option", message, { value });
  }
}

/** Checks a test's two arguments. Given the shape of earlier rows, it refuses another. */
export function checkInput(
  test: LawName,
  data: unknown,
  options: object,
  shape: Shape = [],
): { nulls: Nulls; rows: Rows } {
  const { rowOption = "", columns, options: declared, listLimit } = lawOf(test);
  checkKeys(options, Object.keys(declared));
  refuseOptionsAmong(data, rowOption);
  const rows = checkRows(test, data, options);
  for (const [name, { fields }] of Object.entries(columns)) {
    if (fields && !rows.computed)
      for (const item of (data as Record<string, unknown[]>)[name]) refuseOptionsAmong(item);
  }
  const honoured = (data as Record<string, unknown>)[rowOption];
  const allOptions = honoured === undefined ? options : { ...options, [rowOption]: honoured };
  if (shape.some((length, list) => length !== rows.shape[list])) {
    const message = `These rows have ${rows.shape.join(" and ")} ${listLimit?.items}, but the earlier ones had ${shape.join(" and ")}.`;
    throw new DiscreteFdrError("invalid-column", message);
  }
  return { nulls: nullsOf(test, allOptions, rows.shape), rows };
}

export function runTest(test: LawName, data: object, options: object = {}): Tests {
  const { nulls, rows } = checkInput(test, data, options);
  return new Tests(tallyRows(nulls, rows));
}
