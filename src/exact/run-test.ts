import { checkRows } from "../tally/rows.js";
import { tallyRows } from "../tally/tally-rows.js";
import type { FamilyName } from "./families.js";
import { nullsOf, type TestOptions } from "./nulls.js";
import { Tests } from "./tests.js";

export function runTest(test: FamilyName, data: object, options: TestOptions = {}): Tests {
  const nulls = nullsOf(test, options);
  return new Tests(tallyRows(nulls, checkRows(test, data, options)));
}
